import { useId, useState } from "react";

/** The sign-in screen again, for a browser. */
export function WebSignIn({ signIn }) {
  const [error, setError] = useState(null);

  function submit(event) {
    event.preventDefault();
    const { email, password } = event.currentTarget.elements;
    signIn(email.value, password.value).catch(({ message }) => setError(message));
  }

  return (
    <form data-testid="sign-in-form" onSubmit={submit}>
      <h1>Sign in</h1>
      <Field label="Email" name="email" type="email" />
      <Field label="Password" name="password" type="password" />
      {error && <p role="alert">{error}</p>}
      <button>Sign in</button>
    </form>
  );
}

function Field({ label, ...input }) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input id={id} {...input} />
    </div>
  );
}
