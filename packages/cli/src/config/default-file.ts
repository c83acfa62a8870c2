export const DEFAULT_CONFIG_FILE = 'netverdict.yaml';
