import { useCallback, useEffect, useState } from "react";

/** Loads the widgets. Both builds of the screen share it, and differ only in what they draw. */
export function useWidgets(fetchWidgets) {
  const [state, setState] = useState({ status: "loading", widgets: [] });

  const load = useCallback(
    () =>
      fetchWidgets().then(
        (widgets) => setState({ status: "loaded", widgets }),
        () => setState({ status: "error", widgets: [] }),
      ),
    [fetchWidgets],
  );

  useEffect(() => {
    load();
  }, [load]);

  function reload() {
    setState(({ widgets }) => ({ status: widgets.length > 0 ? "refreshing" : "loading", widgets }));
    load();
  }

  return { ...state, reload };
}
