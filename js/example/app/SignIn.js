import { useState } from "react";
import { ActivityIndicator, Text, TextInput, View } from "react-native";
import { Button } from "./Button";
import { styles } from "./styles";

export function SignIn({ signIn }) {
  const [email, setEmail] = useState("");
  const [password, setPassword] = useState("");
  const [submitting, setSubmitting] = useState(false);
  const [error, setError] = useState(null);

  function submit() {
    setSubmitting(true);
    setError(null);
    signIn(email, password)
      .catch(({ message }) => setError(message))
      .finally(() => setSubmitting(false));
  }

  return (
    <View testID="sign-in-form" style={styles.screen}>
      <Text accessibilityRole="header" style={styles.title}>
        Sign in
      </Text>
      <Field label="Email" inputMode="email" value={email} onChangeText={setEmail} />
      <Field label="Password" secureTextEntry value={password} onChangeText={setPassword} />
      {error && (
        <Text accessibilityRole="alert" style={styles.error}>
          {error}
        </Text>
      )}
      <Button title="Sign in" disabled={submitting} onPress={submit} />
      {submitting && (
        <ActivityIndicator
          accessible
          accessibilityRole="progressbar"
          accessibilityLabel="Signing in"
        />
      )}
    </View>
  );
}

function Field({ label, ...input }) {
  return (
    <View>
      <Text>{label}</Text>
      <TextInput accessibilityLabel={label} autoCapitalize="none" style={styles.input} {...input} />
    </View>
  );
}
