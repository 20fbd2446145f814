declare module '*/ogg-vorbis/src/EmscriptenWasm.js' {
  const Module: unknown;
  export default Module;
}

declare module '@wasm-audio-decoders/common' {
  export interface DecodeError {
    message: string;
  }

  interface VorbisExports {
    HEAP: ArrayBuffer;
    malloc(bytes: number): number;
    create_decoder(...places: number[]): number;
    send_setup(decoder: number, isFirst: boolean): void;
    init_dsp(decoder: number): void;
    decode_packets(decoder: number): void;
  }

  export class WASMAudioDecoderCommon {
    instantiate(module: unknown): Promise<{ wasm: VorbisExports }>;
  }
}
