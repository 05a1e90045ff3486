import { printable } from '../../shared/terminal.js';
import type { Progress } from '../scan/scan.js';

/** A terminal gets one line that is redrawn; a log gets a new line now and then. A short scan shows neither. */
const PAUSES_MS = { terminal: { first: 700, next: 100 }, log: { first: 5000, next: 5000 } };

interface Stream {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

export class ProgressLine {
  private readonly redraws: boolean;
  private due: number;
  private drawn = false;

  constructor(
    private readonly stream: Stream,
    private readonly now = () => performance.now(),
  ) {
    this.redraws = stream.isTTY === true && process.env.TERM !== 'dumb';
    this.due = now() + PAUSES_MS[this.redraws ? 'terminal' : 'log'].first;
  }

  show({ repository, done, total, repositoriesDone, repositories }: Progress): void {
    if (this.now() < this.due) return;
    this.due = this.now() + PAUSES_MS[this.redraws ? 'terminal' : 'log'].next;
    const overall = repositories > 1 ? ` (${repositoriesDone} of ${repositories} repositories done)` : '';
    const line = `Scanning ${printable(repository)}: ${done} of ${total} files${overall}`;
    this.drawn = this.redraws;
    this.stream.write(this.redraws ? `\r${line.slice(0, (this.stream.columns || 80) - 1)}\x1b[K` : `${line}\n`);
  }

  clear(): void {
    if (this.drawn) this.stream.write('\r\x1b[K');
    this.drawn = false;
  }
}
