-- Times are seconds since 1970 (UTC), dates are ISO text on the site's calendar, and quantities
-- are decimal text. A `key` is a name as core.names.name_key folds it. Ids that buttons
-- carry are AUTOINCREMENT, so that an old button never finds a newer row.

CREATE TABLE facts (name TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

-- The network

CREATE TABLE sites (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL,
    key TEXT NOT NULL UNIQUE,
    region TEXT NOT NULL,
    region_key TEXT NOT NULL,
    timezone TEXT NOT NULL
);
CREATE INDEX sites_by_region ON sites (region_key);

CREATE TABLE stock_points (
    id INTEGER PRIMARY KEY,
    site_id INTEGER NOT NULL REFERENCES sites,
    product TEXT NOT NULL,
    key TEXT NOT NULL,
    unit TEXT NOT NULL,
    supplier TEXT NOT NULL,
    supplier_key TEXT NOT NULL,
    count_by TEXT NOT NULL,
    settings TEXT NOT NULL, -- JSON of the other settings that differ from their defaults
    UNIQUE (site_id, key)
);
CREATE INDEX stock_points_by_supplier ON stock_points (supplier_key);

CREATE TABLE people (
    id INTEGER PRIMARY KEY, -- Telegram's
    name TEXT NOT NULL,
    reachable INTEGER NOT NULL DEFAULT 1
);

CREATE TABLE grants (
    person_id INTEGER NOT NULL REFERENCES people ON DELETE CASCADE ON UPDATE CASCADE,
    role TEXT NOT NULL,
    kind TEXT NOT NULL,
    key TEXT NOT NULL, -- before `scope`: SQLite 3.40's integrity check trips on a split primary key
    scope TEXT NOT NULL,
    PRIMARY KEY (person_id, role, kind, key)
) WITHOUT ROWID;
CREATE INDEX grants_by_scope ON grants (kind, key, role);

CREATE TABLE invitations (
    code_hash TEXT PRIMARY KEY,
    role TEXT NOT NULL,
    kind TEXT NOT NULL,
    scope TEXT NOT NULL,
    invited_by INTEGER, -- NULL for the first admin's link
    expires_at INTEGER NOT NULL
) WITHOUT ROWID;

-- The ledger

-- A message or an import that made entries.
CREATE TABLE reports (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    sent_at INTEGER NOT NULL,
    author TEXT NOT NULL,
    person_id INTEGER, -- NULL for an import
    chat_id INTEGER,
    message_id INTEGER,
    text TEXT NOT NULL DEFAULT ''
);
CREATE INDEX reports_by_message ON reports (chat_id, message_id);
CREATE INDEX reports_by_person ON reports (person_id);

-- Replayed in the order (at, report_id, part, id).
CREATE TABLE entries (
    id INTEGER PRIMARY KEY,
    point_id INTEGER NOT NULL REFERENCES stock_points,
    kind TEXT NOT NULL,
    quantity TEXT NOT NULL,
    at INTEGER NOT NULL,
    report_id INTEGER NOT NULL REFERENCES reports,
    part INTEGER NOT NULL,
    voided_at INTEGER,
    voided_by TEXT
);
CREATE INDEX entries_in_order ON entries (point_id, at, report_id, part);
CREATE INDEX counts_in_force ON entries (point_id, at) WHERE kind = 'count' AND voided_at IS NULL;
CREATE INDEX entries_by_report ON entries (report_id);

CREATE TRIGGER entries_are_not_deleted BEFORE DELETE ON entries
BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;

CREATE TRIGGER entries_are_not_changed
BEFORE UPDATE OF point_id, kind, quantity, at, report_id, part ON entries
BEGIN SELECT RAISE(ABORT, 'the ledger is append-only'); END;

-- What a history sheet says of a day besides stock.
CREATE TABLE day_notes (
    point_id INTEGER NOT NULL REFERENCES stock_points,
    day TEXT NOT NULL,
    planned TEXT,
    weather TEXT,
    holiday INTEGER,
    price_rise INTEGER,
    PRIMARY KEY (point_id, day)
) WITHOUT ROWID;

CREATE TABLE expectations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    first TEXT NOT NULL,
    last TEXT NOT NULL,
    turnouts TEXT,
    winter_types TEXT NOT NULL,
    author TEXT NOT NULL
);

CREATE TABLE expectation_points (
    point_id INTEGER NOT NULL REFERENCES stock_points,
    expectation_id INTEGER NOT NULL REFERENCES expectations ON DELETE CASCADE,
    PRIMARY KEY (point_id, expectation_id)
) WITHOUT ROWID;

-- Orders

CREATE TABLE orders (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    point_id INTEGER NOT NULL REFERENCES stock_points,
    quantity TEXT NOT NULL,
    state TEXT NOT NULL,
    ordered_at INTEGER NOT NULL,
    ordered_by TEXT NOT NULL,
    due TEXT NOT NULL,
    confirmed INTEGER NOT NULL DEFAULT 0,
    ended_at INTEGER -- NULL while open
);
CREATE INDEX orders_by_point ON orders (point_id, ordered_at);
CREATE INDEX orders_by_end ON orders (point_id, ended_at);

CREATE TABLE order_changes (
    id INTEGER PRIMARY KEY,
    order_id INTEGER NOT NULL REFERENCES orders,
    change TEXT NOT NULL,
    detail TEXT NOT NULL,
    at INTEGER NOT NULL,
    author TEXT NOT NULL
);
CREATE INDEX order_changes_by_order ON order_changes (order_id);

-- How much of a receipt went to an order. It counts while the receipt is in force.
CREATE TABLE fills (
    order_id INTEGER NOT NULL REFERENCES orders,
    entry_id INTEGER NOT NULL REFERENCES entries,
    quantity TEXT NOT NULL,
    PRIMARY KEY (order_id, entry_id)
) WITHOUT ROWID;
CREATE INDEX fills_by_entry ON fills (entry_id);

-- Work in hand

-- Stock points that changed and have not been checked against their levels since.
CREATE TABLE checks (
    point_id INTEGER PRIMARY KEY REFERENCES stock_points,
    bulk INTEGER NOT NULL
);
CREATE INDEX checks_in_turn ON checks (bulk);

-- A row for each dip below R.
CREATE TABLE prompts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    point_id INTEGER NOT NULL REFERENCES stock_points,
    state TEXT NOT NULL,
    live INTEGER NOT NULL,
    announced_on TEXT NOT NULL,
    order_id INTEGER REFERENCES orders,
    answered_by TEXT NOT NULL DEFAULT '',
    figures TEXT NOT NULL -- JSON: the stock and levels that it shows
);
CREATE UNIQUE INDEX one_prompt_per_dip ON prompts (point_id) WHERE live;

CREATE TABLE prompt_messages (
    outbox_id INTEGER NOT NULL REFERENCES outbox ON DELETE CASCADE,
    prompt_id INTEGER NOT NULL REFERENCES prompts,
    PRIMARY KEY (outbox_id, prompt_id)
) WITHOUT ROWID;
CREATE INDEX prompt_messages_by_prompt ON prompt_messages (prompt_id);

-- The last run-out warning that still holds.
CREATE TABLE warnings (
    point_id INTEGER PRIMARY KEY REFERENCES stock_points,
    runs_out_at INTEGER NOT NULL,
    order_due TEXT
);

-- Prompts and warnings that wait for the end of their round of checks, to go out together.
CREATE TABLE announcements (
    point_id INTEGER NOT NULL REFERENCES stock_points,
    kind TEXT NOT NULL,
    bulk INTEGER NOT NULL,
    PRIMARY KEY (point_id, kind)
) WITHOUT ROWID;

CREATE TABLE questions (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    person_id INTEGER NOT NULL,
    chat_id INTEGER NOT NULL,
    report_id INTEGER REFERENCES reports,
    kind TEXT NOT NULL,
    content TEXT NOT NULL, -- JSON
    asked_at INTEGER NOT NULL
);
CREATE INDEX questions_by_person ON questions (person_id, kind);
CREATE INDEX questions_by_report ON questions (report_id);

-- Sheets sent in the chat, between their preview and their import.
CREATE TABLE uploads (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    person_id INTEGER NOT NULL,
    name TEXT NOT NULL,
    content BLOB NOT NULL,
    caption TEXT NOT NULL,
    sent_at INTEGER NOT NULL
);

-- Slow work, done off the event loop.
CREATE TABLE tasks (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    content TEXT NOT NULL, -- JSON
    chat_id INTEGER, -- where someone waits for it; NULL for the schedule's
    attempts INTEGER NOT NULL DEFAULT 0
);

-- Updates seen and scheduled work done, so that neither happens twice.
CREATE TABLE marks (mark TEXT PRIMARY KEY, at INTEGER NOT NULL) WITHOUT ROWID;

-- Updates that could not be handled.
CREATE TABLE set_aside (
    id INTEGER PRIMARY KEY,
    at INTEGER NOT NULL,
    content TEXT NOT NULL,
    error TEXT NOT NULL
);

CREATE TABLE outbox (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    chat_id INTEGER NOT NULL,
    priority INTEGER NOT NULL,
    content TEXT NOT NULL, -- JSON
    file BLOB,
    topic TEXT,
    concerns TEXT, -- JSON: the stock points that an alert is about
    created_at INTEGER NOT NULL,
    expires_at INTEGER,
    message_id INTEGER, -- Telegram's, once sent. Pending with one means "edit that message".
    version INTEGER NOT NULL DEFAULT 0,
    pending INTEGER NOT NULL DEFAULT 1
);
CREATE INDEX outbox_pending ON outbox (chat_id, id, priority) WHERE pending;
CREATE INDEX outbox_by_topic ON outbox (topic) WHERE topic IS NOT NULL;
