import { useEffect, useRef, useState, useSyncExternalStore, type RefObject } from 'react';

export function useSize<T extends HTMLElement>(): [RefObject<T | null>, { width: number; height: number }] {
  const ref = useRef<T>(null);
  const [size, setSize] = useState({ width: 0, height: 0 });
  useEffect(() => {
    const element = ref.current;
    if (!element) return;
    const observer = new ResizeObserver(() => setSize({ width: element.clientWidth, height: element.clientHeight }));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [ref, size];
}

const dark = matchMedia('(prefers-color-scheme: dark)');
let colours = readColours();

function readColours() {
  const style = getComputedStyle(document.documentElement);
  const read = (name: string) => style.getPropertyValue(`--${name}`).trim();
  const traces = ['trace-1', 'trace-2', 'trace-3', 'trace-4'].map(read);
  return {
    isDark: dark.matches,
    panel: read('panel'),
    line: read('line'),
    soft: read('soft'),
    ink: read('ink'),
    mark: read('warn'),
    traces,
  };
}

export type Colours = typeof colours;

/** The theme's colours, for what is drawn on a canvas. */
export function useColours(): Colours {
  return useSyncExternalStore(
    (changed) => {
      dark.addEventListener('change', changed);
      return () => dark.removeEventListener('change', changed);
    },
    () => (colours.isDark === dark.matches && colours.panel !== '' ? colours : (colours = readColours())),
  );
}
