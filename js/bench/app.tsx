// React Native screens that differ by a seed.

import type { ReactElement } from "react";
import { Image, ScrollView, Switch, Text, View } from "react-native";
import { Basket } from "../example/app/Basket";
import { Button } from "../example/app/Button";
import { SignIn } from "../example/app/SignIn";
import { styles } from "../example/app/styles";
import { WidgetList } from "../example/app/WidgetList";

const nothing = () => {};

function products(seed: number, length: number) {
  return Array.from({ length }, (_, index) => ({
    id: `${seed}-${index}`,
    name: `Tool ${seed + index}`,
    price: 500 + seed + index * 125,
  }));
}

function Orders({ seed }: { seed: number }) {
  return (
    <ScrollView contentContainerStyle={styles.screen}>
      {products(seed, 1 + (seed % 7)).map(({ id, name, price }, index) => (
        <View key={id} testID={id} style={[styles.row, index > 0 && styles.ruled]}>
          <Image alt={name} source={{ uri: `${id}.png` }} style={styles.thumbnail} />
          <Text style={styles.grow}>
            {name}: <Text style={styles.strong}>{(price / 100).toFixed(2)}</Text>
          </Text>
          {index % 3 === 0 ? (
            <Switch accessibilityLabel={`Repeat ${name}`} value={seed % 2 === 0} onValueChange={nothing} />
          ) : (
            <Button title="Order again" disabled={index === 4} onPress={nothing} />
          )}
        </View>
      ))}
    </ScrollView>
  );
}

function body(seed: number): ReactElement {
  switch (seed % 5) {
    case 0:
      return <SignIn signIn={nothing} />;
    case 1:
      return <Basket suggestions={products(seed, 2 + (seed % 7))} />;
    case 2:
      return <WidgetList fetchWidgets={() => Promise.resolve(products(seed, 3 + (seed % 7)))} />;
    default:
      return <Orders seed={seed} />;
  }
}

/** The redesign changes a style and a text, and adds a wrapper. */
export function App({ seed, isRedesigned }: { seed: number; isRedesigned: boolean }) {
  return (
    <View style={{ flex: 1, paddingTop: isRedesigned ? 24 : 20 }}>
      <Text style={styles.title}>{`${isRedesigned ? "Hello" : "Welcome"}, customer ${seed}`}</Text>
      {isRedesigned ? <View style={styles.grow}>{body(seed)}</View> : body(seed)}
      <View accessibilityRole="tablist" style={styles.row}>
        <Button title="Shop" onPress={nothing} />
        <Button title="Account" onPress={nothing} />
      </View>
    </View>
  );
}
