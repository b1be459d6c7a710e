import { Text } from "react-native";
import { useWidgets } from "./useWidgets";

/** The first draft of the screen: nothing but text. */
export function BareWidgets({ fetchWidgets }) {
  const { status, widgets } = useWidgets(fetchWidgets);
  if (status === "loading") return <Text>Loading widgets…</Text>;
  if (status === "error") return <Text>Could not load widgets</Text>;
  return widgets.map(({ id, name }) => <Text key={id}>{name}</Text>);
}
