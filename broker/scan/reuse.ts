import { isDeepStrictEqual } from 'node:util';

/** What a watcher keeps of one repository from each analysis to the next. */
export type Memory = Map<string, unknown>;

type Question = (...words: never[]) => unknown;

interface Recording<Result> {
  /** In the order in which they were first asked. */
  answers: { name: string; words: never[]; answer: unknown }[];
  result: Result;
}

async function stillHolds({ answers }: Recording<unknown>, questions: Record<string, Question>): Promise<boolean> {
  for (const { name, words, answer } of answers) {
    const now = questions[name]?.(...words);
    if (
      !isDeepStrictEqual(now instanceof Promise ? await now : now, answer instanceof Promise ? await answer : answer)
    ) {
      return false;
    }
  }
  return true;
}

/**
 * Does costly work, unless every question that it asked last time still has the same answer. The work must learn of
 * the repository only through `questions`, which take plain values, and nobody may change its result.
 */
export async function reusing<Questions extends Record<keyof Questions, Question>, Result>(
  memory: Memory | undefined,
  slot: string,
  questions: Questions,
  work: (questions: Questions) => Result | Promise<Result>,
): Promise<Result> {
  if (!memory) return work(questions);
  const last = memory.get(slot) as Recording<Result> | undefined;
  if (last && (await stillHolds(last, questions))) return last.result;

  const answers = new Map<string, Recording<Result>['answers'][number]>();
  const recorded = Object.entries<Question>(questions).map(([name, ask]) => [
    name,
    (...words: never[]): unknown => {
      const answer = ask(...words);
      const key = `${name}\0${words.join('\0')}`;
      if (!answers.has(key)) answers.set(key, { name, words, answer });
      return answer;
    },
  ]);
  const result = await work(Object.fromEntries(recorded) as Questions);
  memory.set(slot, { answers: [...answers.values()], result } satisfies Recording<Result>);
  return result;
}
