export type NetworkSymptom = {
  type: 'reachability';
  agent: string;
  device: string;
  reachable: boolean;
  timeMs: number;
};
