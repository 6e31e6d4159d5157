/**
 * Proofs in plain Q-resolution, as QRPcheck takes them (Niemetz, Preiner, Lonsing, Seidl and Biere,
 * "Resolution-Based Certificate Extraction for QBF", 2012). It knows no long-distance step, and lets no initial cube
 * satisfy a clause by a universal literal that reduction would drop. So the engine is given the reduced clauses.
 */
import { type Proof, ProofLog } from '../../certificates/proof.js';
import { IntVector } from '../../collections/int-vector.js';
import { clausesOf, type Formula } from '../../formula/formula.js';
import { negate } from '../../formula/literal.js';
import { EXISTS } from '../../formula/prefix.js';
import { drive, type Limits } from '../../work/drive.js';
import { Meter, type Task } from '../../work/task.js';
import type { Decision } from './lane.js';
import type { Request } from './request.js';
import { decide, type Host } from './decide.js';

/** By the key of a reduced clause: a clause that it comes from. */
type Origins = Map<string, Int32Array>;

const keyOf = (clause: Int32Array): string => clause.toSorted().join();

/** The request must rule out long-distance steps. */
export async function decidePlainly(
  formula: Formula,
  request: Request,
  limits: Limits,
  host: Host,
): Promise<Decision> {
  const meter = new Meter();
  const origins: Origins = new Map();
  const reduced = await drive(reduceClauses(formula, origins, meter), meter, limits);
  const decision = await decide(reduced, request, limits, host);
  return { ...decision, proof: await drive(fromOrigins(decision.proof!, origins, meter), meter, limits) };
}

function* reduceClauses(formula: Formula, origins: Origins, meter: Meter): Task<Formula> {
  const starts = new IntVector();
  const literals = new IntVector();
  starts.push(0);
  for (const clause of clausesOf(formula)) {
    let last = 0;
    for (const literal of clause) if (formula.player[literal >> 1] === EXISTS) last = Math.max(last, literal);
    const kept = clause.filter((literal) => literal <= last);
    if (kept.length < clause.length) origins.set(keyOf(kept), clause);
    literals.pushAll(kept);
    starts.push(literals.length);
    if (meter.spend(30 + 5 * clause.length)) yield;
  }
  return origins.size === 0
    ? formula
    : { ...formula, starts: starts.view(), literals: literals.view(), circuit: undefined };
}

/** The same proof with a step for each of those reductions, so that it starts from clauses as they are written. */
function* fromOrigins(
  { truth, starts, literals, parents }: Proof,
  origins: Origins,
  meter: Meter,
): Task<Proof> {
  const log = new ProofLog();
  const renamed = new Int32Array(starts.length);
  for (let step = 1; step < starts.length; step++) {
    const own = literals.subarray(starts[step - 1], starts[step]);
    const held = new Set(own);
    if (own.some((literal) => held.has(negate(literal))))
      throw new Error('the proof has a long-distance step');
    const [left, right] = [renamed[parents[2 * step - 2]], renamed[parents[2 * step - 1]]];
    const origin = truth || left !== 0 ? undefined : origins.get(keyOf(own));
    renamed[step] = origin ? log.add(own, log.add(origin)) : log.add(own, left, right);
    if (meter.spend(30 + 10 * own.length)) yield;
  }
  return yield* log.trim(renamed[starts.length - 1], truth, meter);
}
