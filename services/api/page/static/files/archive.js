// The files in the zip archive that the API gives as an import's input. It packs none of them.

const LOCAL_HEADER = 0x04034b50;
const HEADER_BYTES = 30;

export function filesIn(archive) {
  const view = new DataView(archive);
  const files = [];
  for (let at = 0; view.getUint32(at, true) === LOCAL_HEADER; ) {
    if (view.getUint16(at + 8, true))
      throw new Error("The files cannot be unpacked here. Drop them again.");
    const nameEnd = at + HEADER_BYTES + view.getUint16(at + 26, true);
    const start = nameEnd + view.getUint16(at + 28, true);
    const end = start + view.getUint32(at + 18, true);
    const path = new TextDecoder().decode(archive.slice(at + HEADER_BYTES, nameEnd));
    files.push(new File([archive.slice(start, end)], path.split("/").pop()));
    at = end;
  }
  return files;
}
