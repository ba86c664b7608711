// Turns the report's figures into Plotly's data and layout. The shapes are those of Figure.cs.
const report = JSON.parse(document.getElementById("data").textContent);
const FONT = "Helvetica, Arial, sans-serif", INK = "#1c2126", GRID = "#e4e7ea", LIMIT = "#b3400a";

function unpack(packed) {
    const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), letter => letter.charCodeAt(0));
    return Array.from(new Float32Array(bytes.buffer));
}

// Plotly reads tags and entities in text, and entities once more as it saves. An invisible joiner stops that.
// A control code would make the saved SVG unreadable.
const plain = text => text.replace(/\p{Cc}/gu, " ").replace(/&(?=[^&\s]*;)/g, "&\u2060").replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
const shorten = (text, length) => text.length > length ? "…" + text.slice(1 - length) : text;
const isShown = item => !report.actors[item.actor].hidden;
const nameOf = trace => `${report.actors[trace.actor].name} ${trace.name}`.trim();

function lineOf(actor, width = 1.4) {
    return { color: actor.colour, width, dash: actor.dash ? actor.dash.split(" ").map(length => length + "px").join(",") : "solid" };
}

// In an overlay, a line has its vehicle's marker at a few places.
const markedLine = (actor, width) => ({ line: lineOf(actor, width), ...(actor.marker && { mode: "lines+markers", marker: { symbol: actor.marker, color: actor.colour, size: 6, maxdisplayed: 9 } }) });

// Opaque, so that marks that overlap get no darker.
const paled = colour => `rgb(${[1, 3, 5].map(at => Math.round(255 - 0.3 * (255 - parseInt(colour.slice(at, at + 2), 16))))})`;

// More would hide the curves. Hiding vehicles brings the labels back.
const MAX_LABELS = 10;
const LABEL_LENGTH = 30, LABEL_HEIGHT = 18;

// Gives each actor its name in a box, with a leader to the best of its spots whose box is free. A spot has its place in the
// figure's units (x, y) and roughly in pixels (across, down), the box's offset (ax, ay), and the room that it has.
function placeLabels(spots, more) {
    const placed = [];
    for (const spot of spots.sort((a, b) => b.room - a.room)) {
        const isClear = other => Math.abs(other.down + other.ay - spot.down - spot.ay) > LABEL_HEIGHT
            || Math.abs(other.across + other.ax - spot.across - spot.ax) > (labelWidth(other.actor) + labelWidth(spot.actor)) / 2;
        if (placed.every(other => other.actor !== spot.actor) && placed.every(isClear))
            placed.push(spot);
    }
    return placed.map(({ actor, x, y, ax, ay }) => ({
        text: plain(shorten(actor.name, LABEL_LENGTH)), font: { size: 11, color: INK }, bgcolor: "#ffffffd9", bordercolor: actor.colour, borderpad: 1,
        showarrow: true, arrowhead: 0, arrowwidth: 1, arrowcolor: INK, x, y, ax, ay, ...more,
    }));
}

const labelWidth = actor => actor.labelWidth ??= 10 + ruler.measureText(shorten(actor.name, LABEL_LENGTH)).width;

// A line is best named where it stands apart from the rest, and its box covers none.
function lineLabels(traces, [from, to], log, width, height, yref) {
    const lines = traces.filter(trace => trace.stroke === "Line" && report.actors[trace.actor].marker && trace.x.length > 1);
    if (lines.length > MAX_LABELS)
        return [];
    const scale = log ? Math.log10 : value => value;
    const [low, high] = traces.flatMap(trace => trace.y).map(scale).reduce(([least, most], value) => [Math.min(least, value), Math.max(most, value)], [Infinity, -Infinity]);
    const heightAt = ({ x, y }, time) => {
        const after = x.findIndex(each => each >= time);
        return after < 1 ? NaN : scale(y[after - 1]) + (time - x[after - 1]) / (x[after] - x[after - 1]) * (scale(y[after]) - scale(y[after - 1]));
    };
    const spots = [];
    for (let across = 0; across < width; across += width / 40) {
        const x = from + (to - from) * across / width, heights = lines.map(line => heightAt(line, x)), downs = heights.map(y => height * (high > low ? (high - y) / (high - low) : 0.5));
        lines.forEach((line, i) => {
            const actor = report.actors[line.actor], gap = down => Math.min(30, ...downs.filter((other, j) => j !== i && !isNaN(other)).map(other => Math.abs(other - down)));
            if (isNaN(heights[i]) || Math.min(across, width - across) < labelWidth(actor) / 2)
                return;
            for (const ay of [-20, 20, -40, 40].filter(each => downs[i] + each > 0 && downs[i] + each < height))
                spots.push({ actor, x, y: heights[i], across, down: downs[i], ax: 0, ay, room: 2 * gap(downs[i]) + gap(downs[i] + ay) - Math.abs(ay) / 2 });
        });
    }
    return placeLabels(spots, { yref });
}

function axis(title, more) {
    return {
        title: { text: plain(title).replace(/_([xyz]) /, "<sub>$1</sub> "), standoff: 8 }, gridcolor: GRID, linecolor: "#8a939c", showline: true, mirror: true,
        ticks: "outside", zeroline: false, exponentformat: "power", hoverformat: ".5~g", ...more,
    };
}

function baseLayout(height, margin) {
    return {
        height, margin, showlegend: false, hovermode: "closest", hoverlabel: { namelength: -1 }, shapes: [], annotations: [],
        font: { family: FONT, size: 12, color: INK }, paper_bgcolor: "#fff", plot_bgcolor: "#fff",
    };
}

function limitLine(limit, place, xanchor, yanchor) {
    return {
        type: "line", line: { color: LIMIT, width: 1, dash: "dash" }, ...place,
        label: { text: plain(limit.label), textposition: "end", textangle: 0, xanchor, yanchor, font: { size: 11, color: LIMIT } },
    };
}

function stroke(trace) {
    const actor = report.actors[trace.actor];
    const common = { x: trace.x, y: trace.y, name: plain(nameOf(trace)), mode: "lines", line: lineOf(actor) };
    switch (trace.stroke) {
        case "Faint": return { ...common, line: { color: actor.colour, width: 1, dash: "dot" } };
        case "Thread": return { ...common, line: { color: paled(actor.colour), width: 0.8 }, hoverinfo: "skip" };
        case "Pale": return { ...common, mode: "markers", marker: { color: paled(actor.colour), size: 7 } };
        case "Dots": return { ...common, mode: "markers", marker: { color: actor.colour, size: 3.5, opacity: 0.7 } };
        case "Rings": return { ...common, mode: "markers", marker: { color: actor.colour, size: 8, opacity: 0.45, symbol: "circle-open" } };
        case "Marks": return {
            ...common, mode: "markers", marker: { color: actor.colour, size: 8, symbol: trace.error ? "circle" : "diamond" }, cliponaxis: false,
            error_y: trace.error ? { array: trace.error, color: actor.colour, thickness: 1.4, width: 5 } : undefined,
        };
        default: return { ...common, ...markedLine(actor) };
    }
}

const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: `11px ${FONT}` });

// Every figure against time has the same margins, so that one time is one place down the page.
function timeMargin() {
    const lanes = report.figures.filter(figure => figure.layout === "Lanes").flatMap(figure => figure.panels[0].traces);
    return { l: Math.max(76, ...lanes.map(lane => 16 + Math.ceil(ruler.measureText(laneLabel(lane)).width))), r: 20, t: 8, b: 46 };
}

const laneLabel = lane => `${shorten(report.actors[lane.actor].name, 20)} ${shorten(lane.name, 26)}`;

function panelsPlot(figure, timeRange) {
    const count = figure.panels.length, small = figure.layout === "Small";
    const height = figure.equalAxes ? 420 : count === 1 ? 230 : 130 * count, gap = 14 / height;
    const layout = baseLayout(height + 54, small ? { l: 64, r: 20, t: 8, b: 46 } : timeMargin());
    layout.xaxis = axis(figure.x, {
        anchor: count === 1 ? "y" : "y" + count, mirror: false, type: figure.logX ? "log" : "linear",
        ...(small ? { dtick: figure.wholeX || figure.logX ? 1 : undefined } : { range: [...timeRange] }),
    });
    if (figure.limit)
        layout.shapes.push(limitLine(figure.limit, { x0: figure.limit.at, x1: figure.limit.at, yref: "paper", y0: 0, y1: 1 }, "left", "top"));

    const data = figure.panels.flatMap((panel, index) => {
        const suffix = index === 0 ? "" : index + 1, traces = panel.traces.filter(isShown);
        layout["yaxis" + suffix] = axis(panel.y, {
            domain: [1 - (index + 1) / count + (index + 1 < count ? gap : 0), 1 - index / count], fixedrange: !small, mirror: false,
            ...(panel.log ? { type: "log", dtick: 1 } : { nticks: 6 }),
            ...(figure.equalAxes ? { scaleanchor: "x" } : {}),
        });
        if (panel.limit)
            layout.shapes.push(limitLine(panel.limit, { xref: "paper", x0: 0, x1: 1, yref: "y" + suffix, y0: panel.limit.at, y1: panel.limit.at }, "right", "bottom"));

        // A limit above all the curves needs room for its label.
        if (panel.limit?.at > 0 && !panel.log && traces.length)
            layout["yaxis" + suffix].autorangeoptions = { include: 1.15 * panel.limit.at };
        if (!small)
            layout.annotations.push(...lineLabels(traces, timeRange, panel.log, figure.plot.clientWidth - layout.margin.l - layout.margin.r, 0.8 * height / count, "y" + suffix));

        // No vehicle's band may cover another's line.
        traces.sort((a, b) => (b.stroke === "Pale") - (a.stroke === "Pale"));
        return traces.map(trace => ({ ...stroke(trace), yaxis: "y" + suffix }));
    });
    return { data, layout };
}

// A lane is one unit high. Its shapes have an outline, so that a single cycle shows at any zoom.
function lanesPlot(figure, timeRange) {
    const lanes = figure.panels[0].traces.filter(isShown);
    const layout = baseLayout((lanes.length > 48 ? 12 : 17) * Math.max(lanes.length, 1) + 54, timeMargin());
    layout.xaxis = axis(figure.x, { range: [...timeRange] });
    layout.yaxis = axis("", {
        range: [Math.max(lanes.length, 1), 0], fixedrange: true, showgrid: false, ticks: "", tickfont: { size: 11 },
        tickvals: lanes.map((_, index) => index + 0.5), ticktext: lanes.map(lane => plain(laneLabel(lane)) + " "),
    });
    const data = lanes.map((lane, index) => {
        const colour = report.actors[lane.actor].colour, base = index + 0.88, top = index + 0.12;
        const shape = lane.stroke === "Bars"
            ? { x: lane.x.flatMap((from, i) => [from, from, lane.y[i], lane.y[i], from, null]), y: lane.x.flatMap(() => [base, top, top, base, base, null]) }
            : { x: [lane.x[0], ...lane.x, lane.x.at(-1)], y: [0, ...lane.y, 0].map(share => base + (top - base) * Math.min(share, 1)) };
        return {
            ...shape, name: plain(nameOf(lane)), mode: "lines", fill: "toself", fillcolor: colour, hoveron: "points", hoverinfo: "x+name",
            line: { color: colour, width: lane.stroke === "Bars" ? 1.2 : 0.6, shape: lane.stroke === "Bars" ? "linear" : "hv" }, showlegend: false,
        };
    });
    return { data, layout };
}

for (const trace of report.figures.flatMap(figure => figure.panels).flatMap(panel => panel.traces))
    Object.assign(trace, { x: unpack(trace.x), y: unpack(trace.y), error: trace.error === null ? null : unpack(trace.error) });
