/* @web/test-runner snapshot v1 */
export const snapshots = {};

snapshots["the \"full\" basket"] = 
`<shop-basket title="A &amp; B">
  <h1>
    Basket
  </h1>
  <p>
    Total: 19.00 in `cash`
  </p>
  <button>
  </button>
</shop-basket>
`;
/* end snapshot the "full" basket */

