/** MP4's sample entries, the four-character codes of AVI and ASF, and Matroska's codec ids. */
const NAMES: readonly (readonly [RegExp, string])[] = [
  [/^(?:avc[13]|[hx]264|dav[c]|V_MPEG4\/ISO\/AVC)$/i, 'H.264'],
  [/^(?:hvc1|hev[1c]|[hx]265|dvh[1e]|V_MPEGH\/ISO\/HEVC)$/i, 'H.265'],
  [/^(?:av01|V_AV1)$/i, 'AV1'],
  [/^(?:vp09|vp90|V_VP9)$/i, 'VP9'],
  [/^(?:vp08|vp80|V_VP8)$/i, 'VP8'],
  [/^(?:mp4v|xvid|divx|dx50|fmp4|mp4s|m4s2|V_MPEG4\/ISO\/A?S?P)$/i, 'MPEG-4'],
  [/^(?:mpg2|m2v1|V_MPEG2)$/i, 'MPEG-2'],
  [/^(?:jpeg|mjp[abg]|V_MJPEG)$/i, 'MJPEG'],
  [/^(?:apc[hnso]|ap4[hx]|V_PRORES)$/i, 'ProRes'],
  [/^(?:dvsd|dvc[ p])$/i, 'DV'],
  [/^[sh]263$/i, 'H.263'],
  [/^wvc1$/i, 'VC-1'],
];

export function codecName(code: string): string | undefined {
  const plain = code.replace(/^V_|[^!-~]/g, '').toUpperCase();
  return NAMES.find(([codes]) => codes.test(code))?.[1] ?? (plain || undefined);
}
