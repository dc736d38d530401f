import { render, type VNode } from "preact";
import { me, signIn, signInFailure, start } from "./account.ts";
import { App } from "./app.tsx";
import { codeOf } from "./failures.ts";
import { applyTheme } from "./sidebar.tsx";
import { useStore } from "./state.ts";
import { Brand, Problem, Remark } from "./ui.tsx";

function focus(element: HTMLElement | null): void {
  element?.focus();
}

function SignIn({ failure }: { failure: unknown }): VNode {
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const token = new FormData(event.currentTarget as HTMLFormElement).get("token");
    signIn(String(token)).catch((error) => signInFailure.set(error));
  };
  const mayPass = typeof failure === "object" && codeOf(failure) !== "unauthorized";
  return (
    <main class="sign-in">
      <form onSubmit={submit}>
        <Brand />
        <h1>Sign in</h1>
        <label>
          Token
          <input name="token" type="password" required autocomplete="current-password" ref={focus} />
        </label>
        <Problem error={failure} retry={mayPass ? start : undefined} />
        <button type="submit" class="primary">
          Sign in
        </button>
        <Remark>Whoever runs this server can give you a token or a sign-in link. Paste either.</Remark>
      </form>
    </main>
  );
}

function Page(): VNode | null {
  const [user, failure] = [useStore(me), useStore(signInFailure)];
  if (user) return <App user={user} />;
  return failure === undefined ? null : <SignIn failure={failure} />;
}

// A file that misses the place for it would otherwise replace the page.
for (const name of ["dragover", "drop"] as const) {
  addEventListener(name, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
}
applyTheme();
void start();
render(<Page />, document.body.appendChild(document.createElement("div")));
