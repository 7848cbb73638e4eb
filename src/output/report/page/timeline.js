// A round's moves laid out in time. The pace is for watching; it is not the machine's.

const TURN_RATE = 1.5; // radians a second
const CUT_SECONDS = 0.45;
const STOP_SECONDS = 2;
const EXIT_SECONDS = 1.2; // for one piece to leave
const EXITS_SECONDS = 8; // between the first and the last of a round setting out, at most

/** After the cuts, the pieces leave in their order. Returns when the last is out. */
function layOutExits(round, start) {
  round.exits = round.supports.filter((support) => support.wayOut.length);
  round.exits.sort((a, b) => a.exitOrder - b.exitOrder);
  const gap = Math.min(EXIT_SECONDS / 2, EXITS_SECONDS / round.exits.length);
  round.exits.forEach((support, i) => (support.leavesAt = start + i * gap));
  return round.exits.length ? round.exits.at(-1).leavesAt + EXIT_SECONDS : start;
}

/** How far along its way out a piece is: from 0 to 1 while it moves. */
export const exitProgress = (support, time) => (time - support.leavesAt) / EXIT_SECONDS;

/** The pose at a share of a path, with the same time for each of its steps. */
export function poseAlong(path, share) {
  const along = share * (path.length - 1);
  const from = Math.floor(along);
  return between(path[from], path[from + 1] ?? path[from], along - from);
}

const between = (from, to, part) => ({
  tip: from.tip.clone().lerp(to.tip, part),
  turn: from.turn.clone().slerp(to.turn, part),
});

/** `keys` are the round's poses with their times. Rounds are laid out in order, and count the strokes as they go. Each move gains an `end`, each cut a `number`. */
export function layOut(plan, round) {
  const speed = plan.size / 2;
  const keys = [];
  let time = 0;
  round.travel = 0;
  round.strokesBefore = plan.strokes ??= 0;
  for (const move of round.moves) {
    const least = move.kind === "cut" ? CUT_SECONDS : CUT_SECONDS / 2;
    if (move.securePart) round.stop = { start: time, end: (time += STOP_SECONDS) };
    move.path.forEach((pose, i) => {
      const from = move.path[Math.max(i - 1, 0)];
      const distance = pose.tip.distanceTo(from.tip);
      const seconds = Math.max(distance / speed, pose.turn.angleTo(from.turn) / TURN_RATE);
      time += Math.max(seconds, least / move.path.length);
      round.travel += distance;
      if (i > 0 || move.path.length === 1) plan.strokes++;
      keys.push({ time, pose, move, strokes: plan.strokes });
    });
    move.end = time;
  }
  round.cuts.forEach((cut, i) => (cut.number = i + 1));
  for (const support of round.supports) support.looseAt = support.cuts.at(-1)?.end ?? time;
  round.supports.sort((a, b) => a.looseAt - b.looseAt);
  Object.assign(round, { keys, parkedAt: time, duration: layOutExits(round, time) });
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

/** The move under way, the pose, and how many keys lie behind. Null once the tool is parked. */
export function momentOf(round, time) {
  if (!round?.keys.length || time > round.parkedAt) return null;
  const passed = Math.min(
    countWhile(round.keys, (key) => key.time < time),
    round.keys.length - 1,
  );
  const to = round.keys[passed];
  const before = round.keys[passed - 1];
  // A change of tool or set-up is a jump, not a motion.
  const from = before?.move === to.move ? before : to;
  const part = from === to ? 1 : (time - from.time) / (to.time - from.time);
  return { move: to.move, pose: between(from.pose, to.pose, part), passed };
}

export const atStop = (round, time) => time > round?.stop?.start && time <= round.stop.end;
