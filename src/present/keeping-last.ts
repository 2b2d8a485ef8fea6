/** Keeps the last answer for each owner, for as long as that lives and its key stays. */
export function keepingLast<Owner extends object, Value>(): (owner: Owner, key: string, compute: () => Value) => Value {
  const answers = new WeakMap<Owner, { key: string; value: Value }>();
  return (owner, key, compute) => {
    const kept = answers.get(owner);
    const answer = kept?.key === key ? kept : { key, value: compute() };
    answers.set(owner, answer);
    return answer.value;
  };
}

/** Works something out once for each object that it is asked about. */
export function oncePer<Owner extends object, Value>(compute: (owner: Owner) => Value): (owner: Owner) => Value {
  const kept = keepingLast<Owner, Value>();
  return (owner) => kept(owner, '', () => compute(owner));
}
