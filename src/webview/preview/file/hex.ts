const ROW = 16;

/** Offset, bytes and their letters, sixteen bytes to a line. */
export function hexLines(bytes: Uint8Array): string {
  const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');
  return Array.from({ length: Math.ceil(bytes.length / ROW) }, (_, line) => {
    const row = [...bytes.subarray(line * ROW, (line + 1) * ROW)];
    const letters = row.map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·')).join('');
    return `${hex(line * ROW, 4)}  ${row
      .map((byte) => hex(byte, 2))
      .join(' ')
      .padEnd(ROW * 3)} ${letters}`;
  }).join('\n');
}
