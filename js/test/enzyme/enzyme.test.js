import { configure, mount, shallow } from "enzyme";
import Adapter from "enzyme-adapter-react-16";
import { capture } from "treecheck";
import { node, read, temporaryTrees } from "../support/trees";

configure({ adapter: new Adapter() });

const trees = temporaryTrees();
const treeOf = (subject) => read(capture(subject)).tree;

const Label = ({ text }) => <b>{text}</b>;
const Card = ({ count }) => (
  <p onClick={() => {}}>
    <>
      <Label text="Items" icon={<i />} />
    </>
    {count}
    {false}
  </p>
);
const LABEL_PROPS = { text: "Items", icon: { $element: "i", props: {} } };

test("mount keeps components and what they rendered", () => {
  const wrapper = mount(<Card count={0} />);
  const label = node("Label", LABEL_PROPS, node("b", {}, "Items"));
  const { kind, tree } = read(capture(wrapper));
  expect(kind).toBe("view");
  expect(tree).toEqual(node("Card", { count: 0 }, node("p", { onClick: "[Function]" }, label, "0")));
  expect(treeOf(wrapper.find(Label))).toEqual(label);
});

test("shallow stops at child components, and follows updates", () => {
  const wrapper = shallow(<Card count={1} />).setProps({ count: 2 });
  expect(treeOf(wrapper)).toEqual(node("p", { onClick: "[Function]" }, node("Label", LABEL_PROPS), "2"));
});

test("the DOM of React 16 has its handlers too", () => {
  expect(treeOf(mount(<Card />).getDOMNode()).props).toEqual({ onClick: "[Function]" });
});

test("an empty render can be captured only when mounted", () => {
  const Nothing = () => null;
  expect(treeOf(mount(<Nothing />))).toEqual(node("Nothing", {}));
  expect(() => capture(shallow(<Nothing />))).toThrow(/Try mount/);
});

test("refuses empty, unmounted and static wrappers", () => {
  const wrapper = mount(<Card />);
  expect(() => capture(wrapper.find("table"))).toThrow(/wrapper is empty/);
  expect(() => capture(wrapper.render())).toThrow(/mount\(\) or shallow\(\)/);
  expect(() => capture(wrapper.unmount())).toThrow(/wrapper is empty/);
  expect(() => capture(shallow(<Card />).unmount())).toThrow(/wrapper is empty/);
  expect(trees.files()).toEqual([]);
});
