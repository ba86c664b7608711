
const pollMs = 100, retryMs = 300, patienceMs = 2500, wakingMs = 200, stripMs = 500, namedWaypoints = 3;
const find = selector => document.querySelector(selector);
const sleep = ms => new Promise(done => setTimeout(done, ms));
const authorization = `Bearer ${new URLSearchParams(location.search).get("token")}`;

let scene, map, strips, flight, chosen = -1, refusedGoalM = null;

// On the page's clock: when the ground station made `flight`, when it was asked for, and when an abort was last taken.
let madeMs = performance.now(), askedMs = 0, abortTakenMs = -1;
let stripsDrawnMs = -Infinity;
let abortUndelivered = false, tokenRefused = false;

// When the window last got the focus, and whether the press under way is what gave it.
let focusedMs = -Infinity, isWaking = false;

/** Asks the ground station, and throws its reason if it will not answer. */
async function ask(path, body) {
    const response = await fetch(path, { method: body ? "POST" : "GET", body, headers: { authorization }, signal: AbortSignal.timeout(patienceMs) })
        .catch(() => { throw new Error(`The ground station did not answer. It may still obey: ${body}`); });
    tokenRefused = response.status === 403;
    if (!response.ok)
        throw new Error(await response.text());
    return response.json();
}

async function send(line, goalM = null) {
    refusedGoalM = null;
    showAnswer(`Sending: ${line}`);
    const answer = await ask("/command", line).catch(error => ({ accepted: false, text: error.message }));
    refusedGoalM = answer.accepted ? null : goalM;
    showAnswer(answer.text || `Sent: ${line}`, !answer.accepted);
}

/** Each press sends at once, whatever is still under way, and goes on trying until the ground station has it. */
async function abort() {
    const isRetrying = abortUndelivered;
    abortUndelivered = !flight?.ended;
    refusedGoalM = null;
    showAnswer("");
    while (abortUndelivered) {
        const answer = ask("/command", "abort").catch(() => null);
        showBanner();
        if ((await answer)?.accepted)
            [abortUndelivered, abortTakenMs] = [false, performance.now()];
        else if (isRetrying || tokenRefused || flight?.ended)
            return;
        else
            await sleep(retryMs);
    }
}

function setText(element, text) {
    if (element.textContent !== text)
        element.textContent = text;
}

function showAnswer(text, refused = false) {
    setText(find("#answer"), text);
    find("#answer").classList.toggle("refused", refused);
}

const ageS = () => (performance.now() - madeMs) / 1000;
const isStale = () => !flight || flight.ended || ageS() > scene.freshS;

/** The gravest thing that there is to say, and its class. */
function headline() {
    const named = test => (flight?.vehicles ?? []).filter(test).map(vehicle => vehicle.name).join(", ");
    const open = named(vehicle => !vehicle.valvesClosed), unconfirmed = named(vehicle => vehicle.abortUnconfirmed);
    const silent = named(vehicle => !vehicle.isHeard), aborted = named(vehicle => vehicle.mode === "aborted");
    if (flight?.ended)
        return open ? [`The flight has ended. Valves NOT CONFIRMED closed: ${open}.`, "alarm"] : ["The flight has ended, with every valve closed. The results are in the terminal.", "news"];
    if (abortUndelivered)
        return ["ABORT NOT CONFIRMED: the ground station has not answered. Press Esc in its terminal.", "alarm"];
    if (askedMs < abortTakenMs)
        return ["ABORT NOT CONFIRMED: waiting for the vehicles.", "alarm"];
    if (unconfirmed)
        return [`ABORT NOT CONFIRMED by ${unconfirmed}.${isStale() ? " The ground station is silent." : " It is being repeated."}`, "alarm"];
    if (tokenRefused)
        return ["This page is another flight's. Open the address that fsw printed.", "alarm"];
    if (isStale())
        return flight ? [`STALE: nothing from the ground station for ${ageS().toFixed(0)} s. Use its terminal.`, "alarm"] : ["Waiting for the ground station.", "warning"];
    if (silent)
        return [`No link to ${silent}.`, "warning"];
    return aborted ? [`Aborted, with valves closed: ${aborted}.`, "news"] : ["", ""];
}

function showBanner() {
    const [text, kind] = headline();
    setText(find("#banner"), text);
    find("#banner").className = kind;
}

function distance(metres) {
    return metres === null ? "–" : Math.abs(metres) < 0.1 ? `${(metres * 1e3).toFixed(1)} mm` : `${metres.toFixed(Math.abs(metres) < 100 ? 2 : 0)} m`;
}

function show() {
    const stale = isStale();
    showBanner();
    document.body.classList.toggle("stale", stale);
    find("#one").disabled = chosen < 0 || flight?.ended;
    find("#all").disabled = find("#abort").disabled = flight?.ended;
    setText(find("#abort small"), flight?.ended ? "The flight is over" : document.hasFocus() ? "Esc or Space" : "No key: not in focus");

    // What stops a vehicle is worth trying even blind.
    for (const button of document.querySelectorAll("fieldset button:not([data-order=hold], [data-order=disarm])"))
        button.disabled = stale;
    find("#map").classList.toggle("aiming", !stale && chosen >= 0 && scene.takesGoals);
    if (!flight)
        return;

    setText(find("#time"), flight.timeS === null ? "Not started." : `${Math.min(flight.timeS, flight.durationS).toFixed(0)} of ${flight.durationS} s`);
    flight.vehicles.forEach((vehicle, index) => {
        const row = find("tbody").rows[index], lostS = stale && !flight.ended ? ageS() : 0;
        row.classList.toggle("stale", !vehicle.isHeard || lostS > 0);
        row.classList.toggle("aborted", vehicle.mode === "aborted");
        row.classList.toggle("adrift", map.lacksFix(vehicle));
        row.classList.toggle("touching", vehicle.clearanceM < 0);
        [
            lostS > 0 ? "unknown" : vehicle.mode,
            vehicle.linkAgeS === null ? "–" : `${(vehicle.linkAgeS + lostS).toFixed(vehicle.linkAgeS + lostS < 10 ? 1 : 0)} s`,
            distance(vehicle.errorM),
            distance(vehicle.clearanceM),
            vehicle.longestCycleS === null ? "–" : `${(vehicle.longestCycleS * 1e3).toFixed(1)} ms`,
            lostS > 0 ? `was: ${vehicle.mode}` : flight.ended ? "" : vehicle.note,
        ].forEach((text, cell) => setText(row.cells[cell + 1], text));
    });

    showNotices();
    flight.vehicles.forEach((vehicle, index) => setText(find("#coming").children[index], describeComing(vehicle)));

    // A minute's lines hardly move between two polls, and drawing them each time would slow a weak computer.
    if (flight.ended || performance.now() - stripsDrawnMs > stripMs) {
        stripsDrawnMs = performance.now();
        strips.forEach(strip => strip.draw(chosen));
    }
    map.draw(flight, chosen, refusedGoalM);
}

function showNotices() {
    const list = find("#notices");
    flight.notices.toReversed().forEach((text, index) => {
        const item = list.children[index] ?? list.appendChild(document.createElement("li")), timeS = flight.noticeTimesS.at(-1 - index);
        if (!item.children.length)
            item.append(document.createElement("time"), document.createElement("span"));
        setText(item.children[0], timeS === null ? "before" : `${timeS.toFixed(1)} s`);
        setText(item.children[1], text);
    });
}

function describeComing({ name, coming }) {
    const place = pointM => pointM.slice(0, scene.tableSizeM ? 2 : 3).map(part => Number(part.toFixed(2))).join(", ");
    const next = coming.slice(0, namedWaypoints).map(each => `${each.number} at (${place(each.positionM)}) m${each.inS === null ? "" : ` in ${each.inS.toFixed(0)} s`}`);
    return next.length && !flight.ended ? `${name}: waypoint ${next.join(", then ")}${coming.length > next.length ? ", and more" : ""}.` : "";
}

function choose(index) {
    chosen = index;
    find("tbody").rows[index].querySelector("input").checked = true;
    setText(find("#one legend"), `${scene.vehicles[index].name} alone: ${scene.takesGoals ? "click the map to set its goal" : "the formation law sets its goal"}`);
    show();
}

function sendGoal(numbers, goalM) {
    send(["goal", scene.vehicles[chosen].name, ...numbers].join(" "), goalM);
}

function clickMap(event) {
    const under = flight ? map.vehicleAt(event, flight) : -1;
    if (under >= 0)
        return choose(under);
    if (!scene.takesGoals || !map.shows(event))
        return;
    if (isStale())
        return showAnswer("No goal can be set while the picture is not live.", true);
    if (isWaking)
        return showAnswer("That click gave the page the focus. Click again to set a goal.");
    if (chosen < 0)
        return showAnswer("Choose a vehicle first, and then click its goal.", true);
    const goalM = map.pointAt(event, flight.vehicles[chosen].goalM);
    sendGoal(goalM.slice(0, scene.tableSizeM ? 2 : 3), goalM);
}

function build() {
    const inOrbit = !scene.tableSizeM;
    map = new FlightMap(find("#map"), scene);
    strips = [
        new Strip(find("#error"), scene, { key: "errorM", title: "Error", limitM: scene.toleranceM, limit: "tolerance" }),
        new Strip(find("#clearance"), scene, { key: "clearanceM", title: "Clearance", limitM: 0, limit: "contact" }),
    ];
    find("#clearance").toggleAttribute("hidden", scene.vehicles.length + scene.obstacles.length < 2);
    document.title = `${scene.name} – fsw console`;
    setText(find("h1"), scene.name);
    setText(find("#kind"), scene.isReal ? "Real vehicles." : "Simulated plant.");
    setText(find("#third"), inOrbit ? "z" : "heading");
    setText(find("#unit"), inOrbit ? "m" : "°");
    setText(find("#thrust"), inOrbit ? "exhaust" : "firing jet");
    find("[data-order=jets]").hidden = find("[data-order=accept]").hidden = inOrbit;
    find("#docking").hidden = !scene.vehicles.some(vehicle => vehicle.corridor);
    find("#goal").hidden = !scene.takesGoals;
    find("#plane").hidden = find("#zoom").hidden = find("#whole").hidden = !inOrbit;
    find("#zoom").onclick = () => { map.refit(false); show(); };
    find("#whole").onclick = () => { map.refit(true); show(); };
    find("#plane").append(...FlightMap.planes.map(plane => new Option(plane.name)));
    find("#plane").onchange = event => { map.axes = FlightMap.planes[event.target.selectedIndex].axes; show(); };

    scene.vehicles.forEach((vehicle, index) => {
        const row = find("tbody").insertRow(), label = document.createElement("label"), swatch = document.createElement("i");
        swatch.style.background = vehicle.colour;
        label.append(Object.assign(document.createElement("input"), { type: "radio", name: "vehicle" }), swatch, vehicle.name);
        for (const _ of find("thead tr").cells)
            row.insertCell();
        row.cells[0].append(label);
        find("#coming").append(document.createElement("li"));
        row.onclick = () => choose(index);
    });
    if (scene.vehicles.length === 1)
        choose(0);

    for (const button of document.querySelectorAll("[data-order]"))
        button.onclick = () => send(button.closest("#one") ? `${button.dataset.order} ${scene.vehicles[chosen].name}` : button.dataset.order);
    find("#planned").onclick = () => sendGoal(["planned"]);
    find("#goal").onsubmit = event => {
        event.preventDefault();
        sendGoal(new FormData(event.target).values());
    };
    find("#map").onpointerdown = () => isWaking = !document.hasFocus() || performance.now() - focusedMs < wakingMs;
    find("#map").onclick = clickMap;
    find("#map").onpointerleave = () => setText(find("#pointer"), "");
    find("#map").onpointermove = event => {
        const pointM = flight && map.shows(event) && map.pointAt(event, [0, 0, 0]);
        setText(find("#pointer"), pointM ? map.axes.map(axis => `${"xyz"[axis]} ${pointM[axis]} m`).join(", ") : "");
    };
}

async function follow() {
    while (!flight?.ended && !tokenRefused) {
        const startMs = performance.now();
        const answer = await ask(scene ? "/status" : "/scene").catch(() => null);
        if (answer && scene) {
            [flight, askedMs, madeMs] = [answer, startMs, startMs - 1000 * answer.ageS];
            strips.forEach(strip => strip.add(flight));
            show();
        } else if (answer) {
            scene = answer;
            build();
        }
        await sleep(answer ? pollMs : retryMs);
    }
}

// As at the terminal. Space must never press whichever button has the focus, which may be Arm.
for (const type of ["keydown", "keyup"]) {
    addEventListener(type, event => {
        if (event.key !== "Escape" && event.key !== " ")
            return;
        event.preventDefault();
        if (type === "keydown" && !event.repeat)
            abort();
    }, { capture: true });
}
find("#abort").onclick = abort;
addEventListener("focus", () => focusedMs = performance.now());

// Apart from the requests, so that the page turns stale even while one hangs.
setInterval(() => isStale() && show(), 250);
new ResizeObserver(show).observe(find("#view"));
follow();
