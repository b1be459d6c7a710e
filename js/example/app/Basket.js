import { useId, useState } from "react";
import { Image, Switch, Text, View } from "react-native";
import { Button } from "./Button";
import { styles } from "./styles";
import { useBasket } from "./useBasket";

const money = (cents) => (cents / 100).toFixed(2);

export function Basket({ suggestions, hasCoupon = false }) {
  const { lines, total, add } = useBasket();
  return (
    <View style={styles.screen}>
      <Text accessibilityRole="header" style={styles.title}>
        Basket
      </Text>
      {lines.size === 0 ? (
        <Text>Your basket is empty</Text>
      ) : (
        <>
          <View accessibilityRole="list">
            {[...lines.values()].map((line, index) => (
              <Line key={line.id} line={line} ruled={index > 0} />
            ))}
          </View>
          <GiftWrap />
          <Text style={!hasCoupon && styles.hidden}>Coupon applied</Text>
          <Text testID="total">
            {"Total"}: <Text style={styles.strong}>{money(total)}</Text>
          </Text>
        </>
      )}
      {suggestions
        .filter(({ id }) => !lines.has(id))
        .map((product) => (
          <Button key={product.id} title={`Add ${product.name}`} onPress={() => add(product)} />
        ))}
    </View>
  );
}

function Line({ line, ruled }) {
  return (
    <View accessible role="listitem" style={[styles.row, ruled && styles.ruled, null]}>
      <Image alt={line.picture} source={{ uri: `${line.id}.png` }} style={styles.thumbnail} />
      <Text style={styles.grow}>
        {line.quantity} × {line.name}
      </Text>
      <Text>{money(line.price * line.quantity)}</Text>
    </View>
  );
}

function GiftWrap() {
  const labelId = useId();
  const [wrapped, setWrapped] = useState(false);
  return (
    <View style={styles.row}>
      <Text nativeID={labelId} style={styles.grow}>
        Gift wrap
      </Text>
      <Switch accessibilityLabelledBy={labelId} value={wrapped} onValueChange={setWrapped} />
    </View>
  );
}
