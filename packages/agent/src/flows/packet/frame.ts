/** A captured frame. Readers overwrite one instance, and its bytes, with the next. */
export class Frame {
  linkType = 0;
  view: DataView = new DataView(new ArrayBuffer(0));
  at = 0;
  end = 0;
  /** The length on the wire, which may be more than was captured. */
  wireBytes = 0;
  /** Unix time; NaN where the record has none. */
  timeMs: number = Number.NaN;
}
