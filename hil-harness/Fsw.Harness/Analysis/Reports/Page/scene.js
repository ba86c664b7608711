// The figure of paths, from Scene.cs. Three dimensions are projected here, in parallel, so that
// the figure stays to scale, needs no WebGL and saves as vectors.
const scene = report.scene;
const isFlat = scene?.axes.length === 2;
const view = { turn: 35, tilt: 25 };
const ZONE = "#6b747d", CORRIDOR = "#1a7f37";

for (const mover of scene?.movers ?? []) {
    const points = packed => {
        const [x, y, z] = packed.map(unpack);
        return x.map((_, i) => [x[i], y[i], z[i]]);
    };
    Object.assign(mover, { t: unpack(mover.t), heading: unpack(mover.heading), path: points(mover.path), poses: points(mover.poses), reference: points(mover.reference) });
    Object.assign(mover, { filtered: points(mover.filtered), changes: unpack(mover.changes) });
}

const moved = (point, direction, distance) => point.map((value, i) => value + direction[i] * distance);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

function camera() {
    const [turn, tilt] = (isFlat ? [0, 90] : [view.turn, view.tilt]).map(degrees => degrees * Math.PI / 180);
    const [s, c, rise, level] = [Math.sin(turn), Math.cos(turn), Math.sin(tilt), Math.cos(tilt)];
    return { right: [c, s, 0], up: [-s * rise, c * rise, level], eye: [s * level, -c * level, rise] };
}

function ring(centre, radius, first, second) {
    return Array.from({ length: 49 }, (_, i) => moved(moved(centre, first, radius * Math.cos(i * Math.PI / 24)), second, radius * Math.sin(i * Math.PI / 24)));
}

function stateAt(mover, time) {
    const found = mover.t.findIndex(each => each >= time);
    const after = found < 0 ? mover.t.length - 1 : found, before = found < 0 ? after : Math.max(after - 1, 0);
    const share = after === before ? 0 : (time - mover.t[before]) / (mover.t[after] - mover.t[before]);
    const turn = mover.heading[after] - mover.heading[before];
    return {
        at: mover.path[before].map((value, i) => value + share * (mover.path[after][i] - value)),
        heading: mover.heading[before] + share * Math.atan2(Math.sin(turn), Math.cos(turn)),
    };
}

// Evenly along the way, so that a vehicle that waits does not pile them up.
function headingTicks(mover) {
    const spacing = Math.max(mover.radius / 2, flown / 60), ticks = [];
    let last = null;
    mover.path.forEach((point, i) => {
        if (last && Math.hypot(...moved(point, last, -1)) < spacing)
            return;
        last = point;
        ticks.push(point, moved(point, [Math.cos(mover.heading[i]), Math.sin(mover.heading[i]), 0], 1.2 * spacing), null);
    });
    return ticks;
}

// The largest change in each neighbourhood, so that a vehicle that is held at a wall does not pile them up.
function interventions(mover) {
    const kept = [];
    for (const i of [...mover.changes.keys()].sort((a, b) => mover.changes[b] - mover.changes[a])) {
        if (kept.every(other => Math.hypot(...moved(mover.filtered[i], mover.filtered[other], -1)) > flown / 45))
            kept.push(i);
    }
    return kept;
}

// In an overlay each path bears its name, where it stands apart from the others and the box covers none.
function pathLabels(movers, { right, up }, pixels) {
    const named = movers.filter(mover => report.actors[mover.actor].marker);
    if (named.length > MAX_LABELS)
        return [];
    const paths = named.map(mover => mover.path.filter((_, i) => i % Math.ceil(mover.path.length / 60) === 0).map(point => {
        const [x, y] = [dot(point, right), dot(point, up)];
        return { x, y, across: x * pixels, down: -y * pixels };
    }));
    const gap = (across, down, points, squeeze = 1) => Math.min(30, ...points.map(point => Math.hypot((point.across - across) / squeeze, point.down - down)));
    const all = paths.flat(), ends = paths.flatMap(path => [path[0], path.at(-1)]);
    return placeLabels(named.flatMap((mover, i) => {
        const actor = report.actors[mover.actor], others = paths.filter((_, j) => j !== i).flat(), aside = labelWidth(actor) / 2 + 20;
        return paths[i].flatMap(point => [[0, -30], [0, 30], [aside, 0], [-aside, 0], [0, -52], [0, 52]].map(([ax, ay]) => ({
            ...point, actor, ax, ay,
            room: gap(point.across, point.down, others) + gap(point.across, point.down, ends) + 2 * gap(point.across + ax, point.down + ay, all, 2.5) - Math.hypot(ax, ay) / 4,
        })));
    }));
}

// A name stands on the side of its circle where it is farthest from the paths, the keep-out zones and the other names.
function clearSide(centre, radius, text, taken, { right, up }, pixels) {
    const half = ruler.measureText(text).width * 0.55 + 2, [x, y] = [dot(centre, right) * pixels, dot(centre, up) * pixels];

    // No side is clear of a zone that the circle is in.
    const others = taken.filter(each => Math.hypot(each.x - x, each.y - y) >= each.radius);
    const sides = [0, 12, 24].flatMap(far => [[0, 1], [0, -1], [1, 0], [-1, 0], [0.8, 0.8], [-0.8, 0.8], [0.8, -0.8], [-0.8, -0.8]].map(([i, j]) => {
        const [xshift, yshift] = [i * (radius * pixels + half + 7 + far), j * (radius * pixels + 15 + far)];
        const room = others.reduce((least, each) => Math.min(least, Math.hypot(Math.max(Math.abs(each.x - x - xshift) - half, 0), Math.max(Math.abs(each.y - y - yshift) - 7, 0)) - each.radius), 3);
        return { xshift, yshift, room };
    }));
    const { xshift, yshift } = sides.reduce((best, side) => side.room > best.room ? side : best);
    for (let along = -half; along <= half; along += 6)
        taken.push({ x: x + xshift + along, y: y + yshift, radius: 7 });
    return { xshift, yshift };
}

// It turns with its target. In orbit it is a cone, of which the outline and the mouth are drawn.
function drawCorridor({ corridor, radius }, { at, heading }, { right, up }, draw) {
    const [x, y, z] = corridor.axis, [sin, cos] = [Math.sin(heading), Math.cos(heading)], along = [x * cos - y * sin, x * sin + y * cos, z];
    const slope = Math.atan2(dot(along, up), dot(along, right)), across = moved(right.map(value => -value * Math.sin(slope)), up, Math.cos(slope));
    const edge = (end, side) => moved(moved(at, along, corridor[end]), across, side * corridor[end + "HalfWidth"]);
    const style = { fill: "toself", fillcolor: CORRIDOR + "30", line: { color: CORRIDOR, width: 1 } };
    draw([edge("near", 1), edge("far", 1), edge("far", -1), edge("near", -1), edge("near", 1)], { ...style, meta: "corridor" });
    if (!isFlat)
        draw(ring(moved(at, along, corridor.far), corridor.farHalfWidth, across, [1, 2, 0].map(i => along[i] * across[(i + 1) % 3] - along[(i + 1) % 3] * across[i])), style);
    draw([corridor.inner, corridor.far].map(distance => moved(at, along, distance)), { mode: "markers", marker: { color: CORRIDOR, size: 5 } });
    draw([moved(at, along, radius)], { mode: "markers", marker: { symbol: "square", color: CORRIDOR, size: 7 } });
}

// The least and greatest of each coordinate, over all that is drawn at time zero and all paths.
const extent = tables => [0, 1, 2].map(i => [
    ...scene.movers.flatMap(mover => [...mover.path, ...mover.reference, ...mover.goals].flatMap(point => [point[i] - mover.radius, point[i] + mover.radius])),
    ...scene.movers.filter(mover => mover.corridor).flatMap(mover => mover.path.flatMap(point => [point[i] - mover.corridor.far, point[i] + mover.corridor.far])),
    ...scene.obstacles.flatMap(body => [body.at[i] - body.radius, body.at[i] + body.radius]),
    ...tables.flatMap(size => [-size[i] / 2, size[i] / 2]),
].filter(Number.isFinite).reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity]));

// A table that would dwarf the flight, as a replay's does, is left out of the frame.
const flown = scene && Math.max(...extent([]).map(([low, high]) => high - low));
const bounds = scene && extent(scene.tables.filter(size => Math.max(...size) < 12 * flown));

const largestChange = scene?.movers.flatMap(mover => mover.changes).reduce((a, b) => Math.max(a, b), 0);

// Grids on the three far walls of a box around the scene, and scales along three of its edges.
function box({ right, up, eye }, draw, label) {
    const span = Math.max(...bounds.map(([low, high]) => high - low)) || 1, decade = 10 ** Math.floor(Math.log10(span / 6));
    const step = decade * [1, 2, 5, 10].find(factor => factor * decade >= span / 6);
    const ticks = bounds.map(([low, high]) => {
        const first = Math.floor(low / step);
        return Array.from({ length: Math.max(Math.ceil(high / step) - first, 1) + 1 }, (_, i) => Number(((first + i) * step).toPrecision(10)));
    });
    const far = ticks.map((values, i) => values.at(eye[i] > 0 ? 0 : -1)), near = ticks.map((values, i) => values.at(eye[i] > 0 ? -1 : 0));
    const walls = [0, 1, 2].flatMap(along => [0, 1, 2].filter(across => across !== along).flatMap(across =>
        ticks[along].flatMap(value => [far.with(along, value), far.with(along, value).with(across, near[across]), null])));
    draw(walls, { line: { color: "#d5dade", width: 1 } });

    const middle = far.map((value, i) => (value + near[i]) / 2), reach = [];
    const edges = [near.with(2, far[2]), near.with(2, far[2]), [far.with(0, near[0]), far.with(1, near[1])].sort((a, b) => dot(a, right) - dot(b, right))[0]];
    edges.forEach((edge, i) => {
        const seen = Math.hypot(right[i], up[i]);
        if (seen < 0.25)
            return;
        const centre = edge.with(i, middle[i]), normal = moved(right.map(value => value * -up[i] / seen), up, right[i] / seen);
        const outward = normal.map(value => value * (dot(normal, moved(centre, middle, -1)) < 0 ? -1 : 1));
        draw([edge.with(i, far[i]), edge.with(i, near[i])], { line: { color: ZONE, width: 1 } });

        // Where two scales meet, one gives way.
        for (const value of ticks[i].filter(each => i !== 1 || each !== near[1] || Math.hypot(right[0], up[0]) < 0.25))
            label(moved(edge.with(i, value), outward, span * 0.05), String(value).replace("-", "−"), { font: { size: 11 } });
        const slope = -Math.atan(up[i] / (right[i] || 1e-9)) * 180 / Math.PI;
        label(moved(centre, outward, span * 0.125), scene.axes[i], { textangle: Math.abs(slope) > 89 ? -90 : slope, font: { size: 13 } });
        reach.push(...[far[i], near[i]].map(end => moved(edge.with(i, end), outward, span * 0.16)));
    });
    draw(reach, { mode: "markers", marker: { opacity: 0 } });
}

function scenePlot(time, width) {
    const lens = camera(), { right, up } = lens, data = [], movers = scene.movers.filter(isShown);
    const layout = baseLayout(Math.min(width, isFlat ? 600 : 680), isFlat ? { l: 60, r: 20, t: 8, b: 46 } : { l: 8, r: 8, t: 8, b: 8 });
    const draw = (points, style) => data.push({
        x: points.map(point => point && dot(point, right)), y: points.map(point => point && dot(point, up)), mode: "lines", hoverinfo: "skip", showlegend: false, ...style,
    });
    const label = (point, text, style) => layout.annotations.push({ x: dot(point, right), y: dot(point, up), text: plain(text), showarrow: false, ...style });
    const padded = ([low, high]) => {
        const room = 0.03 * Math.max(...bounds.map(([from, to]) => to - from)) || 1;
        return { range: [low - room, high + room], constrain: "domain" };
    };
    layout.xaxis = isFlat ? axis(scene.axes[0], padded(bounds[0])) : { visible: false };
    layout.yaxis = { ...(isFlat ? axis(scene.axes[1], padded(bounds[1])) : { visible: false }), scaleanchor: "x" };
    layout.uirevision = `${view.turn} ${view.tilt}`;
    if (!isFlat)
        box(lens, draw, label);
    for (const [x, y] of scene.tables)
        draw([[-1, -1], [1, -1], [1, 1], [-1, 1], [-1, -1]].map(([i, j]) => [i * x / 2, j * y / 2, 0]), { line: { color: INK, width: 1.5 } });

    const largest = Math.max(...scene.movers.map(mover => mover.radius));
    const pixels = layout.height * (isFlat ? 0.85 : 0.55) / (Math.max(...bounds.map(([low, high]) => high - low)) || 1);
    const spot = (point, radius = 0) => ({ x: dot(point, right) * pixels, y: dot(point, up) * pixels, radius: radius * pixels });
    const boxes = pathLabels(movers, lens, pixels);
    const taken = [
        ...boxes.flatMap(each => [-3, -2, -1, 0, 1, 2, 3].map(i => ({ x: each.x * pixels + each.ax + i * ruler.measureText(each.text).width / 6, y: each.y * pixels - each.ay, radius: 12 }))),
        ...movers.flatMap(mover => [...mover.path, ...mover.reference].map(point => spot(point))),
        ...movers.map(mover => spot(stateAt(mover, time).at, mover.radius)),
        ...scene.obstacles.map(body => spot(moved(body.at, body.velocity, time), body.radius + largest)),
    ];
    for (const body of scene.obstacles) {
        const centre = moved(body.at, body.velocity, time), dotted = { line: { color: ZONE, width: 1, dash: "dot" } };
        draw(ring(centre, body.radius, right, up), { fill: "toself", fillcolor: ZONE + "38", line: { color: ZONE, width: 1 } });
        if (largest > 0)
            draw(ring(centre, body.radius + largest, right, up), dotted);
        if (body.velocity.some(part => part !== 0))
            draw([body.at, centre], dotted);
        if (!isFlat)
            draw([...ring(centre, body.radius, [1, 0, 0], [0, 1, 0]), null, ...ring(centre, body.radius, [0, 1, 0], [0, 0, 1])], { line: { color: ZONE + "66", width: 0.7 } });

        // In three dimensions a path can pass in front of a zone.
        const name = scene.obstacles.length > 6 ? body.name.split(" ")[1] : body.name;
        label(centre, name, { font: { size: 11, color: "#454d55" }, ...(!isFlat && clearSide(centre, body.radius, name, taken, lens, pixels)) });
    }

    for (const mover of movers) {
        const actor = report.actors[mover.actor], name = plain(actor.name), { at, heading } = stateAt(mover, time);
        const marks = (points, symbol, size) => draw(points, { mode: "markers", marker: { symbol, size, color: actor.colour, line: { color: actor.colour, width: symbol === "circle" ? 0 : 1.5 } } });
        mover.hover ??= mover.path.map((point, i) => `${+mover.t[i].toPrecision(6)} ${scene.timeUnit}: ${point.slice(0, scene.axes.length).map(value => +value.toPrecision(4)).join(", ")} ${scene.lengthUnit}`);
        if (mover.reference.length > 0)
            draw(mover.reference, { line: { color: actor.colour + "40", width: 6 } });
        if (mover.poses.length > 0)
            draw(mover.poses, { mode: "markers", marker: { color: actor.colour, size: 3.5, opacity: 0.35 } });
        if (mover.changes.length > 0) {
            const shown = mover.interventions ??= interventions(mover);
            draw(shown.map(i => mover.filtered[i]), {
                mode: "markers", marker: { symbol: "circle-open", color: LIMIT, opacity: 1, line: { width: 1.3 }, size: shown.map(i => 7 + 11 * mover.changes[i] / largestChange) },
                text: shown.map(i => `${name}: changed by ${+mover.changes[i].toPrecision(3)} m/s²`), hoverinfo: "text", meta: "filter",
            });
        }
        draw(mover.path, { name, ...markedLine(actor, 1.8), text: mover.hover, hoverinfo: "text+name", showlegend: true });
        marks(mover.path.slice(0, 1), "circle-open", 9);
        marks(mover.goals, "x-thin", 11);
        for (const waypoint of mover.waypoints)
            label(waypoint.at, waypoint.numbers, { ...clearSide(waypoint.at, 0, waypoint.numbers, taken, lens, pixels), font: { size: 12, color: actor.colour } });
        if (mover.showsHeadings)
            draw(mover.ticks ??= headingTicks(mover), { line: { color: actor.colour + "99", width: 1 }, meta: "headings" });
        const nose = isFlat ? [null, at, moved(at, [Math.cos(heading), Math.sin(heading), 0], mover.radius)] : [];
        if (mover.radius > 0)
            draw([...ring(at, mover.radius, right, up), ...nose], { fill: "toself", fillcolor: actor.colour + "40", line: lineOf(actor, 1.2) });
        marks([at], "circle", isFlat ? 4 : 8);
        if (mover.corridor)
            drawCorridor(mover, { at, heading }, lens, draw);

        // In an overlay, the first flight that has a vehicle carries its label.
        if (movers.find(other => other.name === mover.name) === mover)
            label(at, mover.name, { ...clearSide(at, mover.radius, mover.name, taken, lens, pixels), font: { size: 12 } });
    }
    layout.annotations.push(...boxes);
    return { data, layout };
}

function viewControls(changed) {
    const bar = Object.assign(document.createElement("div"), { className: "views" }), sliders = {};
    const look = angles => {
        Object.assign(view, angles);
        for (const name in sliders)
            sliders[name].value = view[name];
        changed();
    };
    for (const [name, min, max] of [["turn", -180, 180], ["tilt", 0, 90]]) {
        sliders[name] = Object.assign(document.createElement("input"), { type: "range", id: name, min, max, value: view[name], oninput: event => look({ [name]: +event.target.value }) });
        bar.appendChild(document.createElement("label")).append(name + " ", sliders[name]);
    }
    for (const [textContent, turn, tilt] of [["3-D", view.turn, view.tilt], ["x–y", 0, 90], ["x–z", 0, 0], ["y–z", 90, 0]])
        bar.append(Object.assign(document.createElement("button"), { textContent, onclick: () => look({ turn, tilt }) }));
    return bar;
}
