// The part of Chart.js 3 that the report uses. Its Debian package has no declarations.
declare class Chart {
  constructor(canvas: HTMLCanvasElement, configuration: object);
  static defaults: { color: string; font: { family: string; size: number } };
  static getChart(canvas: HTMLCanvasElement): Chart | undefined;
  destroy(): void;
}
