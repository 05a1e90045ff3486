import { addPoint, connect, type Point } from './graph.js';

interface Jump {
  how: 'break' | 'continue' | 'goto' | 'return' | 'throw';
  label?: string;
}

interface Exits {
  breaks: Point[];
  continues: Point[];
}

/** The jumps that a `finally` block holds up, and the points that make them. */
interface Held {
  points: Point[];
  jumps: Jump[];
}

type Frame =
  | ({ kind: 'loop' | 'switch' | 'label'; labels: string[] } & Exits)
  | { kind: 'catch'; points: Point[] }
  | ({ kind: 'finally' } & Held);

/** Leads each jump in one routine to its target, through `finally` blocks and deferred calls. */
export class Jumps {
  private readonly frames: Frame[] = [];
  private readonly labels = new Map<string, Point>();
  private readonly gotos: { from: Point[]; label: string }[] = [];
  private guards = 0;

  /** `leaving` is where a return goes: the exit, or the latest deferred call. */
  constructor(private leaving: Point) {}

  within(kind: 'loop' | 'switch' | 'label', labels: string[], build: () => void): Exits {
    return this.inFrame({ kind, labels, breaks: [], continues: [] }, build);
  }

  /** Gives the points in `build` that may throw. */
  catching(build: () => void): Point[] {
    return this.inFrame({ kind: 'catch', points: [] }, build).points;
  }

  holding(build: () => void): Held {
    return this.inFrame({ kind: 'finally', points: [], jumps: [] }, build);
  }

  /** Any statement may throw, but only inside a `try` does that add a path. */
  mayThrow(point: Point): void {
    if (this.guards > 0) this.leave([point], { how: 'throw' });
  }

  mark(label: string, point: Point): void {
    this.labels.set(label, point);
  }

  /** Later returns run the code from `start` to `ends` first; when it is not `certain`, they may also skip it. */
  defer(start: Point, ends: Point[], certain: boolean): void {
    connect(ends, this.leaving);
    if (certain) this.leaving = start;
    else {
      const fork = addPoint(start.routine);
      connect([fork], start);
      connect([fork], this.leaving);
      this.leaving = fork;
    }
  }

  leave(from: Point[], jump: Jump): void {
    if (jump.how === 'goto') return void this.gotos.push({ from, label: jump.label ?? '' });
    const list = this.listFor(jump);
    if (list) for (const point of from) list.push(point);
    else connect(from, this.leaving);
  }

  finish(exit: Point): void {
    for (const { from, label } of this.gotos) connect(from, this.labels.get(label) ?? exit);
  }

  private listFor({ how, label }: Jump): Point[] | undefined {
    // PHP counts the loops to leave: `break 2`.
    const counted = label !== undefined && /^\d+$/.test(label);
    let levels = counted ? Number(label) : 1;
    for (let depth = this.frames.length - 1; depth >= 0; depth--) {
      const frame = this.frames[depth] as Frame;
      if (frame.kind === 'finally') {
        if (!frame.jumps.some((held) => held.how === how && held.label === label)) frame.jumps.push({ how, label });
        return frame.points;
      }
      if (frame.kind === 'catch') {
        if (how === 'throw') return frame.points;
      } else if (how === 'break' || how === 'continue') {
        const fits = frame.kind === 'loop' || (frame.kind === 'switch' && (how === 'break' || counted));
        const named = label !== undefined && !counted;
        if (named ? frame.labels.includes(label) : fits && --levels === 0) {
          return how === 'continue' && frame.kind === 'loop' ? frame.continues : frame.breaks;
        }
      }
    }
    return undefined;
  }

  private inFrame<Kind extends Frame>(frame: Kind, build: () => void): Kind {
    const guards = frame.kind === 'catch' || frame.kind === 'finally' ? 1 : 0;
    this.frames.push(frame);
    this.guards += guards;
    build();
    this.guards -= guards;
    this.frames.pop();
    return frame;
  }
}
