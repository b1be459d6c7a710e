import { StyleSheet } from "react-native";

export const styles = StyleSheet.create({
  screen: { flex: 1, gap: 12, padding: 16, backgroundColor: "#ffffff" },
  title: { fontSize: 24, fontWeight: "700", color: "#1a1a1a" },
  notice: { alignItems: "center", gap: 8 },
  error: { color: "#b00020" },
  row: { flexDirection: "row", alignItems: "center", gap: 8, minHeight: 48 },
  ruled: { borderTopWidth: 1, borderTopColor: "#dddddd" },
  input: { minHeight: 48, paddingHorizontal: 12, borderWidth: 1, borderColor: "#767676" },
  button: { minHeight: 48, minWidth: 48, padding: 12, borderRadius: 8, backgroundColor: "#0b57d0" },
  buttonText: { color: "#ffffff", fontWeight: "600", textAlign: "center" },
  dimmed: { opacity: 0.5 },
  thumbnail: { width: 40, height: 40 },
  grow: { flex: 1 },
  strong: { fontWeight: "700" },
  hidden: { display: "none" },
});
