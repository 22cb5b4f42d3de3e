// A visit is one stay at an address. It remembers what the address leaves out, such as the selection and the scrolling.
import { useCallback } from 'react';
import { create } from 'zustand';

export interface Visit {
  id: string;
  /** Each must survive being written as JSON. */
  values: Readonly<Record<string, unknown>>;
}

export const useVisit = create<Visit>(() => ({ id: '', values: {} }));

export function recall<Value>(name: string): Value | undefined {
  return useVisit.getState().values[name] as Value | undefined;
}

export function remember(name: string, value: unknown): void {
  useVisit.setState(({ values }) => ({ values: { ...values, [name]: value } }));
}

/** Like `useState`, but Back, Forward and a reload bring the value back. */
export function useRemembered<Value>(name: string, initial: Value): [Value, (value: Value) => void] {
  const value = useVisit(({ values }) => values[name]) as Value | undefined;
  return [value ?? initial, useCallback((next: Value) => remember(name, next), [name])];
}
