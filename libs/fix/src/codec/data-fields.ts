/** A data field may hold any byte, 0x01 too, so the field just before it gives its length. */
const LENGTH_TAGS = [90, 95, 212, 348, 350, 352, 354, 356, 358, 360, 362, 364, 445];

const lengthTags = new Uint16Array(447);
for (const tag of LENGTH_TAGS) lengthTags[tag + 1] = tag;
lengthTags[89] = 93;

/** The tag that gives the length of this data field, or 0 for any other field. */
export function lengthTagOf(tag: number): number {
  return tag > 0 && tag < lengthTags.length ? (lengthTags[tag] ?? 0) : 0;
}
