import { useLayoutEffect, useRef } from "react";
import type { Section } from "../types";
import { plain } from "../words";

// From the report's own scripts in reports/pages/assets, which index.html loads.
declare const Chart: { getChart: (canvas: HTMLCanvasElement) => { destroy: () => void } | undefined };
declare function drawCharts(data: object): void;
declare function drawMonthCharts(data: object): void;
declare function drawGantt(data: object, signal: AbortSignal): { followByName: (order: string) => void };

/** The report's sentences stand in lists and paragraphs. Its tables hold the user's names, which must stay as they are. */
function rephrase(element: HTMLElement): void {
  for (const sentence of element.querySelectorAll("li, p.note, p.notice")) {
    if (sentence.childElementCount === 0) sentence.textContent = plain(sentence.textContent ?? "");
  }
}

/** A section of the report with its charts. The server has escaped every text in its HTML. */
export function ReportSection({ section, followed = "" }: { section: Section; followed?: string }) {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const element = box.current;
    if (!element) return;
    const ending = new AbortController();
    element.innerHTML = section.html;
    rephrase(element);
    drawCharts(section.data);
    drawMonthCharts(section.data);
    if ("gantt" in section.data) drawGantt(section.data, ending.signal).followByName(followed);
    return () => {
      ending.abort();
      for (const canvas of element.querySelectorAll("canvas")) Chart.getChart(canvas)?.destroy();
    };
  }, [section, followed]);
  return <div className="report" ref={box} />;
}
