//! [`Version`]: which format a snapshot is in, and so what it recorded.

/// A tree is read and normalised as its snapshot's version did it. Otherwise an unchanged screen
/// would fail after an upgrade, over something that the snapshot never held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    V1 = 1,
    V2 = 2,
    #[default]
    V3 = 3,
}

impl Version {
    pub const ALL: [Self; 3] = [Self::V1, Self::V2, Self::V3];
    pub const LATEST: Self = Self::V3;
}

/// Makes a test for each thing that a version added. It holds from that version on. The formats that a
/// version added say so in their readers.
macro_rules! added_in {
    ($($version:ident { $($(#[$doc:meta])* $name:ident,)* })*) => {
        impl Version {$($(
            $(#[$doc])*
            pub fn $name(self) -> bool {
                self >= Self::$version
            }
        )*)*}
    };
}

added_in! {
    V2 {
        /// Only a prop that the renderer takes for a style is one. A chart's `dashStyle` is not.
        knows_style_props,
        /// The mask `css-hash` goes by each library's form of class name.
        knows_hashes_by_library,
        /// Numbers are rounded in styles alone, and then to their shortest form.
        rounds_only_styles,
        /// An id that a mask matches is renumbered, so references to it still count.
        renumbers_masked_ids,
        /// A text that only looks like a generated id, or like its placeholder, is kept.
        is_wary_of_lookalike_ids,
        /// A password is masked at every level.
        masks_passwords,
        /// A custom element or an SVG tag shows that a tree is the DOM's.
        knows_web_only_tags,
        /// React DOM's `style` keeps the order of properties that overlap.
        keeps_style_order,
        /// A frame's `srcdoc`, and inner HTML that leaves a tag open, become nodes.
        reads_inner_pages,
        /// Stylesheets are put on the elements, and styles are parsed as CSS.
        reads_stylesheets,
        /// `noscript` is parsed as a browser with scripts parses it.
        runs_scripts,
        /// Shadow roots are nodes, and slots hold what they show.
        knows_shadow_roots,
        /// A comment that a serializer printed is a node.
        keeps_comments,
        /// A printed list may lack the comma after its last item.
        reads_lists_without_last_comma,
        /// A backslash is an escape only in an entry that an old Jest wrote.
        unescapes_only_old_entries,
        /// `007` is a text, and a function that is no handler keeps its name.
        keeps_printed_spellings,
        /// A printed component may be called `Memo(<anonymous>)` or `bound Row`.
        reads_any_component_name,
        /// A string with a terminal's codes is a terminal's screen.
        reads_terminal_frames,
        /// An entry that cannot be read as nodes is held line by line.
        holds_unread_entries_as_lines,
        /// An entry may be real HTML, with blank space around it.
        reads_html_entries,
        /// JSON that only has the keys of a node, with data in them, is a plain value.
        tells_data_from_nodes,
        /// Espresso's names, Maestro's switches and Detox's text `null` are understood.
        knows_device_quirks,
        /// An outline has a control's details, such as `required` or a summary's `expanded`.
        outlines_details,
        /// What is inert, or in a closed `details`, popover or `Modal`, is hidden.
        knows_closed_parts,
        /// Roles and names are the standards', where Testing Library has others.
        follows_standard_roles,
    }
    V3 {
        /// A declaration is dropped only for one that every browser would use. Before, a later
        /// value always won, prefixed copies were dropped, and unknown pseudo-classes spoilt no
        /// rule.
        keeps_css_fallbacks,
        /// It holds the custom properties that keyframes, style queries and `@property` use.
        follows_indirect_variables,
        /// A serializer's empty `@media` block is left out.
        drops_empty_conditions,
        /// A capture of a Vue wrapper or an Angular fixture has all of its view, and only that.
        sees_whole_wrappers,
        /// It leaves out a serializer's classes under any name, not only the usual ones.
        knows_any_serializers_classes,
        /// It leaves out `style=""`, and an `accessibilityState` or `accessibilityValue` with no
        /// field.
        drops_empty_props,
        /// Only real fields have passwords. Before, a component with `type="password"` did too.
        masks_only_hosts,
        /// Markup in an entry's strings is known: in a prop, as `SvgXml` has it, and after words.
        knows_markup_in_strings,
        /// The styles of a pseudo-element that an element cannot have are left out.
        leaves_out_impossible_pseudos,
        /// A node with Android's `visible-to-user="false"` is hidden.
        heeds_visible_to_user,
        /// On iOS, a button's or a scroll bar's value is not its text.
        tells_values_from_texts,
    }
}
