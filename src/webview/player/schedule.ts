import type { Block } from '../../player/sound/transport';

interface Scheduled {
  readonly block: Omit<Block, 'samples'>;
  readonly source: AudioBufferSourceNode;
  /** What fades it, together with the other blocks since the last cut. */
  readonly lane: GainNode;
  /** On the context's clock, in samples. */
  readonly start: number;
  readonly end: number;
}

/** How far ahead of the clock sound begins, for the audio thread to hear of it in time. */
const LEAD_SECONDS = 0.08;
/** The time constant of the fades around a cut, and when they are over. */
const FADE_SECONDS = 0.003;
const FADED_SECONDS = 0.03;

/** Plays blocks back to back. Their times are counted in whole samples, so nothing comes between them. */
export class Schedule {
  private scheduled: Scheduled[] = [];
  private lane?: GainNode;
  private end = 0;

  constructor(
    private readonly output: AudioNode,
    private readonly onPlayed: (index: number) => void,
  ) {}

  private get context(): BaseAudioContext {
    return this.output.context;
  }

  private get now(): number {
    return Math.ceil(this.context.currentTime * this.context.sampleRate);
  }

  add({ samples, ...block }: Block): void {
    const { context } = this;
    const { sampleRate } = context;
    const floats = new Float32Array(new Uint8Array(samples).buffer);
    const length = floats.length / 2;
    const buffer = new AudioBuffer({ length, sampleRate, numberOfChannels: 2 });
    for (const channel of [0, 1])
      buffer.copyToChannel(floats.subarray(channel * length, (channel + 1) * length), channel);

    const start = this.end > this.now ? this.end : this.now + Math.round(LEAD_SECONDS * sampleRate);
    if (!this.lane) {
      this.lane = new GainNode(context, { gain: block.position > 0 ? 0 : 1 });
      this.lane.gain.setTargetAtTime(1, start / sampleRate, FADE_SECONDS);
      this.lane.connect(this.output);
    }
    const source = new AudioBufferSourceNode(context, { buffer });
    const scheduled = { block, source, lane: this.lane, start, end: (this.end = start + length) };
    source.onended = () => {
      source.disconnect();
      if (!this.scheduled.includes(scheduled)) return;
      this.scheduled = this.scheduled.filter((other) => other !== scheduled);
      this.onPlayed(block.index);
    };
    source.connect(this.lane);
    source.start(start / sampleRate);
    this.scheduled.push(scheduled);
  }

  /** Drops what follows that block, or else all. */
  cut(after?: number): void {
    const kept = this.scheduled.filter(({ block }) => after !== undefined && block.index <= after);
    this.end = kept.at(-1)?.end ?? 0;
    const time = Math.max(this.end, this.now) / this.context.sampleRate;
    const dropped = this.scheduled.slice(kept.length);
    for (const lane of new Set(dropped.map((each) => each.lane))) lane.gain.setTargetAtTime(0, time, FADE_SECONDS);
    for (const { source } of dropped) {
      source.stop(time + FADED_SECONDS);
      if (kept.length === 0 && this.context.state !== 'running') source.disconnect();
    }
    this.scheduled = kept;
    if (dropped.length > 0 || kept.length === 0) this.lane = undefined;
  }

  /** Seconds into the entry's track, if that is what is being heard. */
  positionIn(entry: number): number | undefined {
    const { now } = this;
    const heard = this.scheduled.find(({ end }) => end > now);
    if (heard?.block.entry !== entry) return undefined;
    return heard.block.position + (heard.block.span * Math.max(0, now - heard.start)) / (heard.end - heard.start);
  }
}
