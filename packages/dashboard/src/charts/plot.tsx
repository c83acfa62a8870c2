import { type ReactElement, useEffect, useEffectEvent, useRef } from 'react';
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { type PlotContent, plotData, plotOptions } from './plot-options.ts';

interface PlotProps extends PlotContent {
  label: string;
  onPoint(timeMs: number | undefined): void;
}

/** Takes its colours from the theme when it is first shown. */
export default function Plot({ reply, markMs, label, onPoint }: PlotProps): ReactElement {
  const frame = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(undefined);
  const content = useEffectEvent((): PlotContent => ({ reply, markMs }));

  useEffect(() => {
    const element = frame.current as HTMLElement;
    const size = (): { width: number; height: number } => ({
      width: element.clientWidth,
      height: element.clientHeight,
    });
    const options = { ...plotOptions(() => content(), onPoint), ...size() };
    const created = new uPlot(options, plotData(content().reply), element);
    const resizes = new ResizeObserver(() => created.setSize(size()));
    resizes.observe(element);
    plot.current = created;
    return (): void => {
      resizes.disconnect();
      created.destroy();
    };
  }, [onPoint]);

  useEffect(() => plot.current?.setData(plotData(reply)), [reply]);

  return <div ref={frame} className="plot" role="img" aria-label={label} />;
}
