import { fireEvent, render, screen } from "@testing-library/react-native";
import fs from "node:fs";
import {
  Button,
  FlatList,
  PanResponder,
  Pressable,
  ScrollView,
  Switch,
  Text,
  TextInput,
  TouchableHighlight,
  TouchableOpacity,
  TouchableWithoutFeedback,
  View,
} from "react-native";
import { capture } from "treecheck";
import { CANNOT_TELL, handles } from "../support/answers";
import { temporaryTrees } from "../support/trees";

temporaryTrees();

const on = jest.fn();
const ID = { testID: "target" };
const label = <Text>Go</Text>;
const target = <Text {...ID}>Go</Text>;

const FIRE = {
  press: (node) => fireEvent.press(node),
  change_text: (node) => fireEvent.changeText(node, "Ada"),
  scroll: (node) => fireEvent.scroll(node),
  layout: (node) => fireEvent.layout(node, { width: 10, height: 10 }),
};

// One handler elsewhere shows that the tree has kept its handlers.
const withOtherHandler = (element) => (
  <View>
    {element}
    <View onLayout={() => {}} />
  </View>
);

/** What treecheck says of the render, and whether `on` runs when the event is really fired. */
async function answers(event, element) {
  await render(withOtherHandler(element));
  const treecheck = handles(capture("tree", screen), event);
  const node = screen.getByTestId("target", { includeHiddenElements: true });
  on.mockClear();
  await (FIRE[event] ? FIRE[event](node) : fireEvent(node, event, { nativeEvent: {} }));
  return { real: on.mock.calls.length > 0, treecheck };
}

const touchables = Object.entries({ Pressable, TouchableOpacity, TouchableHighlight, TouchableWithoutFeedback });
const touchableCases = touchables.flatMap(([name, Touchable]) =>
  [false, true].flatMap((disabled) => [
    [
      "press",
      `${name}, disabled: ${disabled}`,
      <Touchable {...ID} disabled={disabled} onPress={on}>
        <View />
      </Touchable>,
    ],
    [
      "press",
      `a child of ${name}, disabled: ${disabled}`,
      <Touchable disabled={disabled} onPress={on}>
        <View>{target}</View>
      </Touchable>,
    ],
  ]),
);

const pointerCases = ["auto", "none", "box-none", "box-only"].flatMap((pointerEvents) =>
  Object.entries({ prop: { pointerEvents }, style: { style: [{ flex: 1 }, { pointerEvents }] } }).flatMap(
    ([form, props]) => {
      const what = `pointerEvents ${pointerEvents} as a ${form}`;
      return [
        ["press", `a Pressable with ${what}`, <Pressable {...ID} {...props} onPress={on} />],
        [
          "press",
          `a child of a Pressable with ${what}`,
          <Pressable {...props} onPress={on}>
            {target}
          </Pressable>,
        ],
        [
          "press",
          `a Pressable's child with ${what}`,
          <Pressable onPress={on}>
            <View {...ID} {...props} />
          </Pressable>,
        ],
        [
          "press",
          `a Pressable below ${what}`,
          <View {...props}>
            <View>
              <Pressable {...ID} onPress={on} />
            </View>
          </View>,
        ],
        [
          "change_text",
          `an input below ${what}`,
          <View {...props}>
            <TextInput {...ID} onChangeText={on} />
          </View>,
        ],
        ["scroll", `a ScrollView with ${what}`, <ScrollView {...ID} {...props} onScroll={on} />],
      ];
    },
  ),
);

const inputs = [
  {},
  { editable: false },
  { readOnly: true },
  { readOnly: false, editable: false },
  { readOnly: true, editable: true },
  { "aria-disabled": true },
];
const inputCases = inputs.flatMap((props) =>
  Object.entries({
    change_text: "onChangeText",
    submitEditing: "onSubmitEditing",
    scroll: "onScroll",
    press: "onPress",
  }).map(([event, handler]) => [
    event,
    `TextInput ${JSON.stringify(props)}`,
    <TextInput {...ID} {...props} {...{ [handler]: on }} />,
  ]),
);

const drag = PanResponder.create({ onStartShouldSetPanResponder: () => true }).panHandlers;
const list = (props) => <FlatList data={["a"]} renderItem={() => label} {...props} />;

const CASES = [
  ...touchableCases,
  ...pointerCases,
  ...inputCases,
  ["press", "Button", <Button {...ID} title="Go" onPress={on} />],
  ["press", "a disabled Button", <Button {...ID} title="Go" disabled onPress={on} />],
  [
    "press",
    "Text",
    <Text {...ID} onPress={on}>
      Go
    </Text>,
  ],
  ["press", "Text without a handler", target],
  ["press", "Text in pressable Text", <Text onPress={on}>{target}</Text>],
  [
    "press",
    "Text around pressable Text",
    <Text {...ID}>
      <Text onPress={on}>Go</Text>
    </Text>,
  ],
  [
    "press",
    "a sibling of a Pressable",
    <View>
      <Pressable onPress={on} />
      {target}
    </View>,
  ],
  ["press", "a hidden Pressable", <Pressable {...ID} aria-hidden onPress={on} />],
  ["press", "a draggable View", <View {...ID} {...drag} />],
  [
    "press",
    "a disabled Pressable in an enabled one",
    <Pressable onPress={on}>
      <Pressable {...ID} disabled onPress={on} />
    </Pressable>,
  ],
  [
    "press",
    "an enabled Pressable in a disabled one",
    <Pressable disabled onPress={on}>
      <Pressable {...ID} onPress={on} />
    </Pressable>,
  ],
  [
    "press",
    "two disabled Pressables",
    <Pressable disabled onPress={on}>
      <Pressable {...ID} disabled onPress={on} />
    </Pressable>,
  ],
  [
    "press",
    "pressable Text in a disabled Pressable",
    <Pressable disabled>
      <Text {...ID} onPress={on}>
        Go
      </Text>
    </Pressable>,
  ],
  [
    "press",
    "a Pressable in a box-only one",
    <Pressable pointerEvents="box-only" onPress={on}>
      <Pressable {...ID} onPress={on} />
    </Pressable>,
  ],
  [
    "press",
    "pointerEvents as prop and style",
    <Pressable {...ID} pointerEvents="auto" style={{ pointerEvents: "none" }} onPress={on} />,
  ],
  [
    "press",
    "a locked input in a Pressable",
    <Pressable onPress={on}>
      <TextInput {...ID} editable={false} />
    </Pressable>,
  ],
  [
    "press",
    "a TouchableOpacity that is only said to be disabled",
    <TouchableOpacity {...ID} accessibilityState={{ disabled: true }} onPress={on} />,
  ],
  ["press", "Switch", <Switch {...ID} onValueChange={on} />],
  ["change_text", "TextInput without a handler", <TextInput {...ID} />],
  ["change_text", "TextInput with only onChange", <TextInput {...ID} onChange={on} />],
  [
    "change_text",
    "TextInput in a disabled Pressable",
    <Pressable disabled>
      <TextInput {...ID} onChangeText={on} />
    </Pressable>,
  ],
  ["valueChange", "Switch", <Switch {...ID} onValueChange={on} />],
  ["scroll", "ScrollView", <ScrollView {...ID} onScroll={on} />],
  ["scroll", "ScrollView without a handler", <ScrollView {...ID} />],
  ["scroll", "ScrollView with scrolling off", <ScrollView {...ID} scrollEnabled={false} onScroll={on} />],
  ["scroll", "a child of a ScrollView", <ScrollView onScroll={on}>{target}</ScrollView>],
  [
    "scroll",
    "a disabled Pressable in a ScrollView",
    <ScrollView onScroll={on}>
      <Pressable {...ID} disabled />
    </ScrollView>,
  ],
  ["scroll", "FlatList", list({ ...ID, onScroll: on })],
  ["scroll", "a row of a FlatList", list({ onScroll: on, renderItem: () => target })],
  ["layout", "View", <View {...ID} onLayout={on} />],
  ["layout", "a child of a View", <View onLayout={on}>{target}</View>],
  ["layout", "a disabled Pressable", <Pressable {...ID} disabled onLayout={on} />],
  ["swipe", "a View that is said to be disabled", <View {...ID} aria-disabled onSwipe={on} />],
  ["touchStart", "a disabled Pressable", <Pressable {...ID} disabled onTouchStart={on} />],
  [
    "longPress",
    "Text",
    <Text {...ID} onLongPress={on}>
      Go
    </Text>,
  ],
  ["longPress", "a disabled Pressable", <Pressable {...ID} disabled onLongPress={on} />],
  ["swipe", "View", <View {...ID} onSwipe={on} />],
  ["swipe", "a child of a View", <View onSwipe={on}>{target}</View>],
  ["swipe", "View with another handler", <View {...ID} onPinch={on} />],
  ["swipe", "a disabled Pressable", <Pressable {...ID} disabled onSwipe={on} />],
  ["swipe", "View with pointerEvents none", <View {...ID} pointerEvents="none" onSwipe={on} />],
];

test.each(CASES)("%s on %s", async (event, _, element) => {
  const { real, treecheck } = await answers(event, element);
  expect(treecheck).toBe(real);
});

const KNOWN_DIFFERENCES = [
  {
    reason: "a component gives its host the same handlers whether or not it was given one",
    real: false,
    treecheck: true,
    cases: [
      ["press", "a Pressable without onPress", <Pressable {...ID} />],
      ["focus", "Pressable without onFocus", <Pressable {...ID} />],
      ["valueChange", "a Switch without a handler", <Switch {...ID} />],
      ["scroll", "FlatList without a handler", list(ID)],
    ],
  },
  {
    reason: "aria-disabled and disabled leave the same props on a Pressable's view",
    real: true,
    treecheck: false,
    cases: [
      ["press", "a Pressable that is only said to be disabled", <Pressable {...ID} aria-disabled onPress={on} />],
    ],
  },
  {
    reason: "a disabled control takes no input, though fireEvent calls its handler",
    real: true,
    treecheck: false,
    cases: [
      [
        "press",
        "disabled Text",
        <Text {...ID} disabled onPress={on}>
          Go
        </Text>,
      ],
      [
        "press",
        "Text that is only said to be disabled",
        <Text {...ID} aria-disabled onPress={on}>
          Go
        </Text>,
      ],
      ["valueChange", "a disabled Switch", <Switch {...ID} disabled onValueChange={on} />],
    ],
  },
  {
    reason: "a Pressable keeps this handler to itself",
    real: true,
    treecheck: CANNOT_TELL,
    cases: [["longPress", "Pressable", <Pressable {...ID} onLongPress={on} />]],
  },
];

describe.each(KNOWN_DIFFERENCES)("known difference: $reason", ({ real, treecheck, cases }) => {
  test.each(cases)("%s on %s", async (event, _, element) => {
    expect(await answers(event, element)).toEqual({ real, treecheck });
  });
});

test.each([
  ["a Pressable", "press", <Pressable {...ID} onPress={on} />],
  ["an input", "change_text", <TextInput {...ID} onChangeText={on} />],
  ["plain Text", "press", target],
])("JSON.stringify loses the answer for %s", async (_, event, element) => {
  await render(withOtherHandler(element));
  const file = capture("tree", screen);
  expect(handles(file, event)).not.toBe(CANNOT_TELL);
  fs.writeFileSync(file, JSON.stringify(screen.toJSON()));
  expect(handles(file, event)).toBe(CANNOT_TELL);
});
