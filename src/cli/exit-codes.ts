export const EXIT = { reviewed: 0, finding: 1, usage: 2, incomplete: 3 } as const;
