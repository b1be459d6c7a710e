import { ActivityIndicator, FlatList, RefreshControl, Text, View } from "react-native";
import { Button } from "./Button";
import { styles } from "./styles";
import { useWidgets } from "./useWidgets";

/** The same screen after a redesign: the words stay, and everything around them changes. */
export function WidgetList({ fetchWidgets }) {
  const { status, widgets, reload } = useWidgets(fetchWidgets);
  return (
    <View style={styles.screen}>
      <Text accessibilityRole="header" style={styles.title}>
        Widgets
      </Text>
      {status === "loading" && (
        <View style={styles.notice}>
          <ActivityIndicator
            accessible
            accessibilityRole="progressbar"
            accessibilityLabel="Loading"
          />
          <Text>Loading widgets…</Text>
        </View>
      )}
      {status === "error" && (
        <View style={styles.notice}>
          <Text accessibilityRole="alert" style={styles.error}>
            Could not load widgets
          </Text>
          <Button title="Retry" onPress={reload} />
        </View>
      )}
      {widgets.length > 0 && (
        <FlatList
          accessibilityRole="list"
          data={widgets}
          refreshControl={
            <RefreshControl refreshing={status === "refreshing"} onRefresh={reload} />
          }
          renderItem={({ item }) => (
            <View accessible role="listitem" style={styles.row}>
              <Text>{item.name}</Text>
            </View>
          )}
        />
      )}
    </View>
  );
}
