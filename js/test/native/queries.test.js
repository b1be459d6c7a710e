import { fireEvent, render, screen } from "@testing-library/react-native";
import {
  Button,
  FlatList,
  Image,
  Modal,
  Pressable,
  Switch,
  Text,
  TextInput,
  TouchableOpacity,
  View,
} from "react-native";
import { capture } from "treecheck";
import { count, disagreements, phrases } from "../support/answers";
import { temporaryTrees } from "../support/trees";

temporaryTrees();

const ROLES = [
  "button",
  "link",
  "text",
  "header",
  "heading",
  "img",
  "image",
  "switch",
  "checkbox",
  "radio",
  "tab",
  "alert",
  "list",
  "searchbox",
  "none",
];
const STATES = ["disabled", "checked", "selected", "expanded", "busy"];
const BY = {
  text: "Text",
  label: "LabelText",
  value: "DisplayValue",
  placeholder: "PlaceholderText",
  hint: "HintText",
};
const WORDY_PROPS = [
  "accessibilityLabel",
  "aria-label",
  "accessibilityHint",
  "alt",
  "placeholder",
  "value",
  "defaultValue",
];

const strings = (node) => (typeof node === "string" ? [node] : node.children.flatMap(strings));

/** Every query that the screen's own words suggest, with React Native Testing Library's answer. */
function queriesOfScreen(joinedNames) {
  const words = phrases([
    ...joinedNames,
    ...screen.container
      .queryAll(() => true)
      .flatMap((node) => [
        ...strings(node),
        strings(node).join(""),
        strings(node).join(" "),
        ...WORDY_PROPS.map((prop) => node.props[prop]),
      ]),
  ]);
  const queries = [];
  for (const includeHiddenElements of [false, true]) {
    const ask = (selector, query, first, options) =>
      queries.push({
        selector: { ...selector, include_hidden: includeHiddenElements },
        found: screen[`queryAllBy${query}`](first, { ...options, includeHiddenElements }).map(({ type, props }) =>
          props.testID ? { type, test_id: props.testID } : { type },
        ),
      });
    for (const [key, query] of Object.entries(BY)) {
      for (const word of words) ask({ [key]: word }, query, word);
    }
    const states = STATES.flatMap((state) => [{ [state]: true }, { [state]: false }]);
    for (const role of ROLES) {
      ask({ role }, "Role", role);
      if (queries.at(-1).found.length === 0) continue;
      for (const options of [...states, ...words.map((name) => ({ name }))])
        ask({ role, ...options }, "Role", role, options);
    }
  }
  return queries;
}

const SCREENS = [
  [
    "nested text",
    <View>
      <Text testID="a" accessibilityRole="header">
        Hello, <Text testID="b">Ada</Text>!
      </Text>
      <Text testID="c">
        <Text testID="d">
          <Text testID="e">Deep</Text>
        </Text>
      </Text>
      <Text testID="f">
        {3} {"items"}
        {false}
        {null}
      </Text>
      <Text testID="g">
        Read the{" "}
        <Text testID="h" role="link" onPress={() => {}}>
          terms
        </Text>
      </Text>
      <Text testID="i">
        <Text aria-hidden>Hidden within</Text>
      </Text>
      <Text testID="j" role="heading" accessibilityRole="alert">
        {"  two\n lines "}
      </Text>
      <Text testID="k" accessible={false}>
        Silent
      </Text>
      <Pressable testID="l" role="button">
        <Text>Pay</Text>
        <View>
          <Text>
            12.<Text>50</Text>
          </Text>
        </View>
      </Pressable>
      <Pressable testID="m" role="button">
        <Image alt="Star" />
        <Text aria-hidden>icon</Text>
        <Text aria-label="Favourite">Fav</Text>
      </Pressable>
      <View role="button">
        <Text>Not accessible</Text>
      </View>
    </View>,
    ["Pay 12.50", "Star icon Favourite", "Star Favourite"],
  ],
  [
    "labels and states",
    <View>
      <Text nativeID="first">Billing</Text>
      <Text nativeID="second" aria-hidden>
        address
      </Text>
      <TextInput testID="a" role="searchbox" accessibilityLabelledBy={["first", "second"]} value="1 Mill Lane" />
      <TextInput testID="b" role="searchbox" aria-labelledby="first" aria-label="Overridden" defaultValue="Leeds" />
      <TextInput testID="c" role="searchbox" aria-labelledby="gone" aria-label="Fallback" editable={false} />
      <TextInput testID="d" role="searchbox" placeholder="Search" readOnly value="" defaultValue="Unused" />
      <Pressable testID="e" role="button">
        <TextInput placeholder="Inner" />
      </Pressable>
      <Switch testID="f" value accessibilityLabel="Gift wrap" accessibilityHint="Adds paper" />
      <Switch testID="g" disabled aria-label="Express" />
      <Pressable testID="h" role="checkbox" aria-checked="mixed">
        <Text>All</Text>
      </Pressable>
      <Pressable testID="i" role="radio" accessibilityState={{ checked: false, busy: true }}>
        <Text>Slow</Text>
      </Pressable>
      <View
        testID="j"
        accessible
        role="tab"
        aria-selected
        accessibilityState={{ selected: false }}
        aria-expanded={false}
      />
      <TouchableOpacity testID="k" accessibilityRole="button" disabled>
        <Text>Undo</Text>
      </TouchableOpacity>
      <Button testID="l" title="Send" accessibilityLabel="Send the order" />
      <Image testID="m" alt="A map" role="img" />
      <Image testID="n" accessible accessibilityRole="image" accessibilityLabel="A pin" />
      <Image testID="o" alt="" />
    </View>,
    ["Billing address"],
  ],
  [
    "modals and hidden parts",
    <View>
      <View>
        <Button testID="a" title="Behind" />
        <View accessibilityViewIsModal>
          <Button testID="b" title="In front" />
        </View>
      </View>
      <View>
        <View aria-modal={false} accessibilityViewIsModal>
          <Text>No modal</Text>
        </View>
        <Text>Beside it</Text>
      </View>
      <View>
        <Text aria-modal>One modal</Text>
        <Text aria-modal>Another</Text>
      </View>
      <Modal visible>
        <Text role="alert">Open</Text>
      </Modal>
      <Modal visible={false}>
        <Text>Closed</Text>
      </Modal>
      <View aria-hidden>
        <Text aria-hidden={false}>Still hidden</Text>
      </View>
      <View accessibilityElementsHidden>
        <TextInput value="On iOS" />
      </View>
      <View importantForAccessibility="no-hide-descendants">
        <Switch aria-label="On Android" />
      </View>
      <View importantForAccessibility="no">
        <Text>Unimportant</Text>
      </View>
      <Text style={[{ display: "none" }, [{ display: "flex" }]]}>Shown again</Text>
      <Text style={[{ display: "flex" }, { display: "none" }]}>Gone</Text>
      <Text style={{ opacity: 0 }}>Clear</Text>
      <FlatList accessible role="list" data={["Anvil", "Tongs"]} renderItem={({ item }) => <Text>{item}</Text>} />
    </View>,
    [],
  ],
];

test.each(SCREENS)("%s: the same nodes as React Native Testing Library finds", async (_, element, joinedNames) => {
  await render(element);
  const queries = queriesOfScreen(joinedNames);
  expect(queries.filter(({ found }) => found.length > 0).length).toBeGreaterThan(20);
  expect(disagreements(capture("tree", screen), queries)).toEqual([]);
});

describe("known differences", () => {
  test("canonically equivalent Unicode matches", async () => {
    await render(<Text>{"Cafe\u0301"}</Text>);
    expect(screen.queryAllByText("Caf\u00e9")).toHaveLength(0);
    expect(count(capture("tree", screen), { text: "Caf\u00e9" })).toBe(1);
  });

  test("what was typed into an uncontrolled input is not in the tree", async () => {
    await render(<TextInput testID="name" onChangeText={() => {}} />);
    await fireEvent.changeText(screen.getByTestId("name"), "Ada");
    expect(screen.queryAllByDisplayValue("Ada")).toHaveLength(1);
    expect(count(capture("tree", screen), { value: "Ada" })).toBe(0);
  });
});
