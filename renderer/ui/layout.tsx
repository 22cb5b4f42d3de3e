import { Info, type LucideIcon, TriangleAlert } from 'lucide-react';
import { type ReactElement, type ReactNode } from 'react';

export function ScreenHeader({
  title,
  subtitle,
  children,
}: {
  title: string;
  subtitle?: string;
  children?: ReactNode;
}): ReactElement {
  return (
    <header className="screen-header">
      <div className="grow">
        <h1>{title}</h1>
        {subtitle && <p className="muted">{subtitle}</p>}
      </div>
      {children}
    </header>
  );
}

export function Empty({
  icon: Icon,
  title,
  children,
}: {
  icon: LucideIcon;
  title: string;
  children?: ReactNode;
}): ReactElement {
  return (
    <div className="empty">
      <Icon size={34} strokeWidth={1.5} aria-hidden />
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function Callout({
  isError,
  action,
  children,
}: {
  isError?: boolean;
  action?: ReactNode;
  children: ReactNode;
}): ReactElement {
  const Icon = isError ? TriangleAlert : Info;
  return (
    <div className="callout" data-error={isError || undefined} role={isError ? 'alert' : undefined}>
      <Icon size={16} aria-hidden />
      <p className="grow">{children}</p>
      {action}
    </div>
  );
}
