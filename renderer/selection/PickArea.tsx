// The one way of selecting, and of acting on what is selected, for any list whose items are marked as `items.ts` says.
import './selection.css';
import { type FocusEvent, type KeyboardEvent as ReactKeyboardEvent, type MouseEvent, type ReactElement } from 'react';
import { type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import { counted } from '../../core/engine/contract/format.ts';
import { chordOf, isScreenCovered, isTextField } from '../app/keys.ts';
import { type Action, perform } from './action.ts';
import { ActionBar } from './ActionBar.tsx';
import { ActionMenu, MenuAt } from './ActionMenu.tsx';
import { focusCurrentItem, focusItem, isMainButton, type Item, itemAt, moveFocus } from './items.ts';
import type { Picking } from './use-picking.ts';

interface Props {
  picking: Picking;
  /** What the items are, with the plural if it is not regular. */
  noun: [one: string, many?: string];
  /** For the items at these positions, of which there is at least one. */
  actionsFor: (indexes: readonly number[]) => Action[];
  /** While the list is out of date, nothing can be done with it. */
  isDisabled?: boolean;
  children: ReactNode;
}

interface OpenMenu {
  content: ReactElement;
  left: number;
  top: number;
  /** The item that it is about, if that is not selected. */
  outlined?: HTMLElement;
}

const MOVING_KEYS = /^(Arrow|Page|Home$|End$)/;

function middleOf(element: Element): { left: number; top: number } {
  const { left, top, width, height } = element.getBoundingClientRect();
  return { left: left + width / 2, top: top + height / 2 };
}

export function PickArea({ picking, noun, actionsFor, isDisabled = false, children }: Props): ReactElement {
  const area = useRef<HTMLDivElement>(null);
  /** Where the focus was when Shift and an arrow were pressed. The range is picked once the focus has moved. */
  const extendingFrom = useRef<number | null>(null);
  const [menu, setMenu] = useState<OpenMenu | null>(null);
  const { keys, indexes } = picking;
  const isPicking = indexes.length > 0 && !isDisabled;

  function onClick(event: MouseEvent): void {
    const item = itemAt(event.target);
    const isTick = event.target instanceof HTMLInputElement;
    if (!item || !(isTick || isMainButton(event.target))) return;
    // A click with no count comes from Enter, which always opens.
    if (!(isTick || event.shiftKey || event.ctrlKey || event.metaKey || (isPicking && event.detail > 0))) return;
    if (!isTick) event.stopPropagation();
    focusItem(item);
    if (event.shiftKey) picking.extendTo(item.index);
    else picking.toggle([keys[item.index]!]);
  }

  function openMenu(item: Item, point = middleOf(item.element)): void {
    const isPicked = picking.has(keys[item.index]!);
    const about = isPicked ? indexes : [item.index];
    const content = <ActionMenu title={counted(about.length, ...noun)} actions={actionsFor(about)} />;
    focusItem(item);
    setMenu({ content, ...point, outlined: isPicked ? undefined : item.element });
  }

  function onContextMenu(event: MouseEvent): void {
    const item = itemAt(event.target);
    if (item || menu) event.preventDefault();
    if (item) openMenu(item, { left: event.clientX, top: event.clientY });
  }

  function onFocus({ target }: FocusEvent): void {
    const item = itemAt(target);
    if (item && extendingFrom.current !== null) picking.extendTo(item.index, extendingFrom.current);
    extendingFrom.current = null;
  }

  function beforeKey({ target, key, shiftKey }: ReactKeyboardEvent): void {
    extendingFrom.current = shiftKey && MOVING_KEYS.test(key) ? (itemAt(target)?.index ?? null) : null;
  }

  function selectingCommand(event: KeyboardEvent, item: Item | null): (() => void) | undefined {
    const chord = chordOf(event);
    if (chord === 'escape' && isPicking) return picking.clear;
    if (chord.startsWith('arrow') && event.target === document.body) return focusCurrentItem;
    if (!item) return undefined;
    if (chord === 'contextmenu' || (chord === 'f10' && event.shiftKey)) return () => openMenu(item);
    if (chord !== ' ' && chord !== 'x') return undefined;
    return () => (event.shiftKey ? picking.extendTo(item.index) : picking.toggle([keys[item.index]!]));
  }

  /** An action is for the selection, or with none, for the item that has the focus. */
  function actionCommand(event: KeyboardEvent, item: Item | null): (() => void) | undefined {
    const about = isPicking ? indexes : item && [item.index];
    const action = about && actionsFor(about).find(({ chord }) => chord === chordOf(event));
    if (!action || action.isDisabled || event.repeat) return undefined;
    if ('run' in action) return () => perform(action);
    return () => setMenu({ content: action.menu, ...middleOf(item?.element ?? document.body) });
  }

  function pickAll(): void {
    picking.pickAll();
    if (!itemAt(document.activeElement)) focusCurrentItem();
  }

  const onKey = useEffectEvent((event: KeyboardEvent): void => {
    const { target } = event;
    // The list hears the key first, and may have dropped the item for it.
    const isGone = target instanceof Element && !target.isConnected;
    if (isDisabled || isGone || event.defaultPrevented || isScreenCovered()) return;
    const item = isMainButton(target) ? itemAt(target) : null;
    const chord = chordOf(event);
    if (item && MOVING_KEYS.test(event.key) && chord === event.key.toLowerCase()) {
      if (moveFocus(area.current!, item.index, event.key)) event.preventDefault();
      return;
    }
    const isAll = chord === 'ctrl+a' && !(isTextField(target) && target.value !== '');
    if (isTextField(target) && !isAll) return;
    const command = isAll ? pickAll : (selectingCommand(event, item) ?? actionCommand(event, item));
    if (!command) return;
    event.preventDefault();
    command();
  });

  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKey(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);

  useEffect(() => {
    menu?.outlined?.setAttribute('data-outlined', '');
    return () => menu?.outlined?.removeAttribute('data-outlined');
  }, [menu]);

  return (
    // oxlint-disable-next-line jsx-a11y/no-static-element-interactions -- it only hears the events of the buttons inside it
    <div
      ref={area}
      className="pick-area"
      data-picking={isPicking || undefined}
      onClickCapture={onClick}
      onContextMenu={onContextMenu}
      onKeyDownCapture={beforeKey}
      onPointerDownCapture={() => (extendingFrom.current = null)}
      onFocus={onFocus}
    >
      {children}
      {isPicking && (
        <ActionBar title={counted(indexes.length, ...noun)} picking={picking} actions={actionsFor(indexes)} />
      )}
      {menu && (
        <MenuAt left={menu.left} top={menu.top} onClose={() => setMenu(null)}>
          {menu.content}
        </MenuAt>
      )}
    </div>
  );
}
