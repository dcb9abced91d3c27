// The page of `shoptwin serve`. It knows the server only through /api/v1/.
import { useEffect, useRef, type ComponentType } from "react";
import { createRoot } from "react-dom/client";
import { Boundary } from "./parts/boundary";
import { JobsBar } from "./parts/jobs_bar";
import { LastChange } from "./parts/last_change";
import { HistoryScreen } from "./screens/history";
import { OrdersScreen } from "./screens/orders";
import { PromiseScreen } from "./screens/promise";
import { ReleaseScreen } from "./screens/release";
import { ShopScreen } from "./screens/shop/shop";
import { TodayScreen } from "./screens/today/today";
import { WhatIfScreen } from "./screens/what_if";
import { hideKey, Link, useAddress } from "./state/address";
import { follow, useServer } from "./state/server";
import "./styles/frame.css";
import "./styles/forms.css";
import "./styles/content.css";
import "./styles/shop.css";

interface Screen {
  name: string;
  title: string;
  Content: ComponentType;
}

const HOME: Screen = { name: "today", title: "Today", Content: TodayScreen };
const SCREENS: Screen[] = [
  HOME,
  { name: "orders", title: "Orders", Content: OrdersScreen },
  { name: "what-if", title: "What if", Content: WhatIfScreen },
  { name: "promise", title: "Promise", Content: PromiseScreen },
  { name: "release", title: "Improve and release", Content: ReleaseScreen },
  { name: "shop", title: "Shop", Content: ShopScreen },
  { name: "history", title: "History", Content: HistoryScreen },
];

function Page() {
  const { shop, trouble } = useServer();
  const address = useAddress();
  const screen = SCREENS.find((one) => one.name === address.screen) ?? HOME;
  const name = shop?.facts?.name ?? (shop?.is_new ? "A new shop" : shop?.scenario ?? "");
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    document.title = `${screen.title} · ${name} · Shoptwin`;
  }, [screen, name]);

  return (
    <>
      <button type="button" className="skip" onClick={() => main.current?.focus()}>Skip to the screen</button>
      <header id="top">
        <div className="inner">
          <p className="brand"><strong>Shoptwin</strong> <span>{name}</span></p>
          <nav aria-label="Screens">
            {SCREENS.map((one) => <Link key={one.name} screen={one.name} aria-current={one === screen ? "page" : undefined}>{one.title}</Link>)}
          </nav>
        </div>
      </header>
      {shop && <LastChange shop={shop} />}
      <div id="under-way">
        {trouble && <p id="offline" className="callout bad" role="alert">{trouble}</p>}
        <JobsBar />
      </div>
      <main id="main" ref={main} tabIndex={-1} className="inner">
        <h1>{screen.title}</h1>
        {shop ? <Boundary key={screen.name}><screen.Content /></Boundary> : !trouble && <p className="loading">The shop is being read…</p>}
      </main>
    </>
  );
}

hideKey();
void follow();
createRoot(document.getElementById("page") ?? document.body).render(<Page />);
