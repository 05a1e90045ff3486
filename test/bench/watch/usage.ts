// What a process and its descendants use, from Linux's /proc.
import { readdirSync, readFileSync } from 'node:fs';

const TICKS_PER_SECOND = 100;

interface Usage {
  seconds: number;
  megabytes: number;
}

export function usageOf(pid: number): Usage {
  try {
    const read = (name: string) => readFileSync(`/proc/${pid}/${name}`, 'utf8');
    // Its own user and system time, then that of its children that have ended.
    const ticks = read('stat').split(') ')[1]!.split(' ').slice(11, 15);
    const own = {
      seconds: ticks.reduce((sum, each) => sum + Number(each), 0) / TICKS_PER_SECOND,
      megabytes: Number(/VmRSS:\s*(\d+)/.exec(read('status'))?.[1] ?? 0) / 1024,
    };
    return readdirSync(`/proc/${pid}/task`)
      .flatMap((task) => read(`task/${task}/children`).split(' ').filter(Boolean))
      .map((child) => usageOf(Number(child)))
      .reduce((a, b) => ({ seconds: a.seconds + b.seconds, megabytes: a.megabytes + b.megabytes }), own);
  } catch {
    // It has just ended.
    return { seconds: 0, megabytes: 0 };
  }
}
