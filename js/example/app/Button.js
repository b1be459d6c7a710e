import { Pressable, Text } from "react-native";
import { styles } from "./styles";

export function Button({ title, disabled = false, onPress }) {
  return (
    <Pressable
      accessibilityRole="button"
      disabled={disabled}
      onPress={onPress}
      style={[styles.button, disabled && styles.dimmed]}
    >
      <Text style={styles.buttonText}>{title}</Text>
    </Pressable>
  );
}
