export function fail(message: string, cause?: unknown): never {
  throw new Error(`treecheck: ${message}`, cause === undefined ? undefined : { cause });
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function messageOf(error: unknown): string {
  return (error as Error | undefined)?.message ?? String(error);
}
