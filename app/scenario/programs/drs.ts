import type { ProgramDefinition } from '../program-definition.js';

export const programs: ProgramDefinition[] = [];
