// Vitest loads this file anew, so it reaches the plugin's own copy of the package through a global.

export default function setup(project: unknown): void {
  (globalThis as Record<symbol, ((project: unknown) => void) | undefined>)[Symbol.for("treecheck.projects")]?.(project);
}
