import type { Log } from "../../provider/run/channel";

/** A channel's log in memory. Each call of the result stands for a process that opens it. */
export function memoryLog(): () => Log {
  const lines: string[] = [];
  const listeners = new Set<() => void>();
  let isIntact = true;
  const notify = (): void => queueMicrotask(() => listeners.forEach((listener) => listener()));
  return () => {
    let position = 0;
    return {
      append(line) {
        lines.push(line);
        if (listeners.size > 0) notify();
      },
      read: () => lines.slice(position, (position = lines.length)),
      watch(listener) {
        listeners.add(listener);
        return () => listeners.delete(listener);
      },
      isIntact: () => isIntact,
      discard() {
        isIntact = false;
        notify();
      },
    };
  };
}
