// Programs of the first release read a saved search's dates as `shotFrom` and `shotBefore`, and know no days. So a
// search is listed with its days as instants too. Those are taken out again on the way in, as they are this computer's
// midnights and would cut off videos that were shot on those days in another time zone.

interface Dates {
  fromDay?: string;
  toDay?: string;
  shotFrom?: number;
  shotBefore?: number;
}

function localMidnight(day: string, daysLater = 0): number {
  const date = new Date(`${day}T00:00`);
  date.setDate(date.getDate() + daysLater);
  return date.setHours(0, 0, 0, 0);
}

function instantsOf({ fromDay, toDay }: Dates): Dates {
  return {
    ...(fromDay && { shotFrom: localMidnight(fromDay) }),
    ...(toDay && { shotBefore: localMidnight(toDay, 1) }),
  };
}

/** Instants that the filters already have stay as they are. */
export function withDayInstants<Filters extends Dates>(filters: Filters): Filters {
  return { ...instantsOf(filters), ...filters };
}

export function withoutDayInstants<Filters extends Dates>(filters: Filters): Filters {
  const instants = instantsOf(filters);
  const kept = { ...filters };
  if (kept.shotFrom === instants.shotFrom) delete kept.shotFrom;
  if (kept.shotBefore === instants.shotBefore) delete kept.shotBefore;
  return kept;
}
