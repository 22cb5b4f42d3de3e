// Under the POSIX locale, Chromium reports the language `en-US@posix`. Intl refuses that, and the chart library asks it as it loads.
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, 'language', { value: 'en-US' });
}
