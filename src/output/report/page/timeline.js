// A round's moves laid out in time. The pace is for watching; it is not the machine's.

const TURN_RATE = 1.5; // radians a second
const CUT_SECONDS = 0.45;

/** `keys` are the round's poses with their times. Each move gains an `end`, each cut a `number`. */
export function layOut(plan, round) {
  const speed = plan.size / 2;
  const keys = [];
  let time = 0;
  round.travel = 0;
  for (const move of round.moves) {
    const least = move.kind === "cut" ? CUT_SECONDS : CUT_SECONDS / 2;
    move.path.forEach((pose, i) => {
      const from = move.path[Math.max(i - 1, 0)];
      const distance = pose.tip.distanceTo(from.tip);
      const seconds = Math.max(distance / speed, pose.turn.angleTo(from.turn) / TURN_RATE);
      time += Math.max(seconds, least / move.path.length);
      round.travel += distance;
      keys.push({ time, pose, move });
    });
    move.end = time;
  }
  round.cuts.forEach((cut, i) => (cut.number = i + 1));
  for (const support of round.supports) support.looseAt = support.cuts.at(-1)?.end ?? time;
  round.supports.sort((a, b) => a.looseAt - b.looseAt);
  Object.assign(round, { keys, duration: time });
}

/** How many leading items pass `test`, in a list where those come first. */
export function countWhile(items, test) {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The move under way, the pose, and how many keys lie behind. Null in a round without moves. */
export function momentOf(round, time) {
  if (!round?.keys.length) return null;
  const passed = Math.min(
    countWhile(round.keys, (key) => key.time < time),
    round.keys.length - 1,
  );
  const to = round.keys[passed];
  const before = round.keys[passed - 1];
  // A change of tool or set-up is a jump, not a motion.
  const from = before?.move === to.move ? before : to;
  const part = from === to ? 1 : (time - from.time) / (to.time - from.time);
  const tip = from.pose.tip.clone().lerp(to.pose.tip, part);
  const turn = from.pose.turn.clone().slerp(to.pose.turn, part);
  return { move: to.move, pose: { tip, turn }, passed };
}
