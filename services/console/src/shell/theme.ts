import { type CSSVariablesResolver, createTheme } from '@mantine/core';

const closeButtonProps = { 'aria-label': 'Close' };

export const theme = createTheme({
  fontFamily: '"Inter Variable", system-ui, sans-serif',
  fontSizes: { xs: '0.75rem', sm: '0.84375rem', md: '0.875rem', lg: '1rem', xl: '1.125rem' },
  headings: {
    fontWeight: '620',
    sizes: { h1: { fontSize: '1.375rem' }, h2: { fontSize: '0.9375rem' }, h3: { fontSize: '0.875rem' } },
  },
  primaryColor: 'pine',
  primaryShade: { light: 8, dark: 7 },
  defaultRadius: 6,
  cursorType: 'pointer',
  respectReducedMotion: true,
  colors: {
    pine: [
      '#ecf7f5',
      '#d7eeea',
      '#aedcd4',
      '#7fc9bd',
      '#57b6a8',
      '#379e90',
      '#22887c',
      '#17776d',
      '#11655e',
      '#0c4f4a',
    ],
    dark: [
      '#e3e6e8',
      '#c2c7cb',
      '#9ba3a9',
      '#727b82',
      '#343a40',
      '#292e33',
      '#212529',
      '#191c1f',
      '#131517',
      '#0d0f10',
    ],
    red: ['#fef1f0', '#fde0de', '#fbc0bb', '#f79a92', '#f1766c', '#e5554a', '#d23c31', '#bf3026', '#a82820', '#8a211b'],
  },
  components: {
    Modal: { defaultProps: { closeButtonProps, overlayProps: { backgroundOpacity: 0.4 } } },
    Drawer: { defaultProps: { closeButtonProps, overlayProps: { backgroundOpacity: 0.4 } } },
    Notification: { defaultProps: { closeButtonProps, withBorder: true } },
    Menu: { defaultProps: { shadow: 'md', withInitialFocusPlaceholder: false } },
    InputWrapper: { defaultProps: { inputWrapperOrder: ['label', 'input', 'description', 'error'] } },
  },
});

/** Mantine's own greys and reds are too faint for WCAG AA. */
export const variables: CSSVariablesResolver = () => {
  const shared = {
    '--mantine-color-dimmed': 'var(--muted)',
    '--mantine-color-placeholder': 'var(--muted)',
    '--mantine-color-error': 'var(--bad)',
    '--mantine-color-anchor': 'var(--accent)',
  };
  return { variables: {}, light: { ...shared, '--mantine-color-text': '#1b2326' }, dark: shared };
};
