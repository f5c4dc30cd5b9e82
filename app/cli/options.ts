/** Options that several commands take. */
import { InvalidArgumentError, Option } from 'commander';

export function wholeNumber(text: string): number {
  if (!/^(\d+|0x[\da-f]+)$/i.test(text) || !Number.isSafeInteger(Number(text))) {
    throw new InvalidArgumentError('It must be a whole number.');
  }
  return Number(text);
}

export const seedOption = (): Option =>
  new Option('--seed <n>', "use this seed, not the scenario's").argParser(wholeNumber);

export const stateOption = (): Option =>
  new Option('--state <dir>', "keep the DRS's forms and the Datacomputer's files in this folder");
