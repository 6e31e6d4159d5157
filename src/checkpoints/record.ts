/**
 * A finished part as a file of two lines: JSON, and its SHA-256. Variables are numbered from 1 in prefix order, and a
 * literal is twice its variable, plus 1 if negated. An array of integers is `{"int32": BASE64}`, little-endian.
 */
import { createHash } from 'node:crypto';
import { endianness } from 'node:os';
import { type Formula, ownCount } from '../formula/formula.js';
import { receiveDecision, sendDecision, type SentDecision } from '../node/transfer.js';
import type { FinishedPart, Path } from '../solver/parallel/crew.js';
import type { Goal } from '../work/context.js';

export interface PartRecord extends FinishedPart {
  /** The fingerprint of the formula. */
  readonly formula: string;
  readonly goal: Goal;
}

export const sha256 = (text: string): string => createHash('sha256').update(text).digest('hex');

const inLittleEndian = (bytes: Buffer): Buffer =>
  endianness() === 'LE' ? bytes : Buffer.from(bytes).swap32();
const bytesOf = ({ buffer, byteOffset, byteLength }: Int32Array): Buffer =>
  inLittleEndian(Buffer.from(buffer, byteOffset, byteLength));

/** The same for files that differ only in names, comments and packing, since records speak of none of them. */
export function fingerprint(formula: Formula): string {
  const { circuit } = formula;
  const hash = createHash('sha256');
  const { starts, operands } = circuit?.gates.toData() ?? {
    starts: formula.starts,
    operands: formula.literals,
  };
  hash.update(
    `${formula.variableCount} ${ownCount(formula)} ${starts.length} ${circuit?.output ?? 'clauses'}\n`,
  );
  return hash.update(formula.player).update(bytesOf(starts)).update(bytesOf(operands)).digest('hex');
}

export function recordLines({ formula, goal, path, decision }: PartRecord): string[] {
  const json = JSON.stringify({ formula, goal, path, decision: sendDecision(decision) }, (_, value) =>
    value instanceof Int32Array ? { int32: bytesOf(value).toString('base64') } : value,
  );
  return [json, sha256(json)];
}

/** Nothing if the text is damaged. */
export function parseRecord(text: string): PartRecord | undefined {
  const [json, sum] = text.split('\n');
  if (sha256(json) !== sum) return undefined;
  const record: { formula: string; goal: Goal; path: Path; decision: SentDecision } = JSON.parse(
    json,
    (_, value) =>
      typeof value?.int32 === 'string'
        ? new Int32Array(Uint8Array.from(inLittleEndian(Buffer.from(value.int32, 'base64'))).buffer)
        : value,
  );
  return { ...record, decision: receiveDecision(record.decision) };
}
