import type { Command } from 'commander';

export function register(_cli: Command): void {}
