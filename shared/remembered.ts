const MAX_ANSWERS = 50_000;

/** A pure function of a name that keeps its answers, up to a bound. */
export function remembered<Answer>(find: (name: string) => Answer): (name: string) => Answer {
  const answers = new Map<string, Answer>();
  return (name) => {
    let answer = answers.get(name);
    if (answer !== undefined || answers.has(name)) return answer as Answer;
    if (answers.size >= MAX_ANSWERS) answers.clear();
    // A copy, since a slice would keep the text of its whole file alive.
    answers.set(` ${name}`.slice(1), (answer = find(name)));
    return answer;
  };
}
