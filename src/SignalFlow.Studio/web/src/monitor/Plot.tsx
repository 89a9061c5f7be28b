import { useEffect, useRef } from 'react';
import uPlot from 'uplot';
import { useColours, useSize } from '../shell/hooks';

/** Should keep its identity between renders, because a new one builds the plot again. */
export interface PlotStyle {
  lines: { colour: string | undefined; width: number; hasPoints?: boolean }[];
  xLabel: (value: number) => string;
  yLabel: (value: number) => string;
  xSteps?: number[];
  yRange?: (low: number, high: number) => [number, number];
}

export type PlotData = [number[], ...(number | null)[][]];

interface Props {
  label: string;
  style: PlotStyle;
  data: PlotData;
  /** Is told the index of the point under the pointer. */
  onPoint: (index: number | null) => void;
}

export function Plot({ label, style, data, onPoint }: Props) {
  const [frame, { width, height }] = useSize<HTMLDivElement>();
  const colours = useColours();
  const plot = useRef<uPlot>(null);

  useEffect(() => {
    if (!frame.current || width === 0) return;
    const { lines, xLabel, yLabel, xSteps, yRange } = style;
    const grid = { stroke: colours.line, width: 1 };
    const axis = { stroke: colours.soft, grid, ticks: { show: false }, font: "11px 'Inter Variable', sans-serif" };
    const options: uPlot.Options = {
      width,
      height,
      padding: [12, 24, 0, 0],
      legend: { show: false },
      cursor: { y: false, drag: { x: false } },
      scales: { x: { time: false }, y: yRange ? { range: (_, low, high) => yRange(low, high) } : {} },
      axes: [
        { ...axis, ...(xSteps && { incrs: xSteps }), size: 26, values: (_, ticks) => ticks.map(xLabel) },
        { ...axis, size: 58, space: 22, values: (_, ticks) => ticks.map(yLabel) },
      ],
      series: [
        {},
        ...lines.map((line) => ({
          stroke: line.colour,
          width: line.width,
          points: line.hasPoints ? { fill: line.colour } : { show: false },
        })),
      ],
      hooks: { setCursor: [(self) => onPoint(self.cursor.idx ?? null)] },
    };
    const made = new uPlot(options, [[], ...lines.map(() => [])], frame.current);
    plot.current = made;
    return () => made.destroy();
  }, [frame, width, height, colours, style, onPoint]);
  useEffect(() => plot.current?.setData(data), [data, width, height, colours, style]);

  return <div className="plot" ref={frame} role="img" aria-label={label} />;
}
