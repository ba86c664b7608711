// Draws the figures, and wires up the time slider, the shared time axis, the legend and saving.
const PLAYBACK_MS = 20000;
const CONFIG = { displayModeBar: false, showTips: false };
const MARKERS = { circle: "●", square: "■", "triangle-up": "▲", diamond: "◆", cross: "✚", "triangle-down": "▼", star: "★" };
const slider = document.getElementById("time");

const isTimed = figure => figure.layout === "Time" || figure.layout === "Lanes";
const wholeTime = report.figures.filter(isTimed).flatMap(figure => figure.panels).flatMap(panel => panel.traces).filter(trace => trace.x.length > 0)
    .reduce(([from, to], trace) => [Math.min(from, trace.x[0]), Math.max(to, trace.x.at(-1))], [Infinity, -Infinity]);
if (wholeTime[1] === wholeTime[0])
    wholeTime[1] += 1;
let timeRange = wholeTime, time = wholeTime[1], playing = 0;

const figures = [...(scene ? [{ id: "paths", layout: "Scene" }] : []), ...report.figures];
for (const figure of figures)
    figure.plot = document.getElementById(figure.id).querySelector(".plot");

function plotOf(figure) {
    return figure.layout === "Scene" ? scenePlot(time, figure.plot.clientWidth) : (figure.layout === "Lanes" ? lanesPlot : panelsPlot)(figure, timeRange);
}

async function draw(figure) {
    const { data, layout } = plotOf(figure), isNew = !figure.plot.data;
    await Plotly.react(figure.plot, data, { ...layout, width: figure.plot.clientWidth }, { ...CONFIG, doubleClick: isTimed(figure) ? false : "reset" });
    if (isNew && isTimed(figure)) {
        figure.plot.on("plotly_relayout", change => "xaxis.range[0]" in change || "xaxis.range[1]" in change ? zoom([...figure.plot.layout.xaxis.range]) : null);
        figure.plot.on("plotly_doubleclick", () => zoom(wholeTime));
        if (scene)
            figure.cursor = figure.plot.parentNode.appendChild(Object.assign(document.createElement("div"), { className: "cursor" }));
    }
    placeCursor(figure);
}

// Figures are drawn one at a time, those in sight first, so that a large report stays alive meanwhile.
const stale = new Set();
async function redraw(which) {
    const idle = stale.size === 0;
    which.forEach(figure => stale.add(figure));
    if (!idle)
        return;
    document.body.dataset.state = "drawing";
    while (stale.size > 0) {
        await new Promise(resolve => setTimeout(resolve));
        const next = [...stale].find(figure => figure.plot.getBoundingClientRect().bottom > 0) ?? [...stale][0];
        try {
            await draw(next);
        } finally {
            stale.delete(next);
        }
    }
    document.body.dataset.state = "ready";
}

function zoom(range) {
    timeRange = range;
    redraw(figures.filter(isTimed));
}

function placeCursor({ cursor, plot }) {
    if (!cursor)
        return;
    const { margin, width, height } = plot.layout, share = (time - timeRange[0]) / (timeRange[1] - timeRange[0]);
    cursor.hidden = share < 0 || share > 1;
    Object.assign(cursor.style, { left: `${margin.l + share * (width - margin.l - margin.r)}px`, top: `${margin.t}px`, height: `${height - margin.t - margin.b}px` });
}

function showTime(value) {
    slider.value = time = value;
    const decimals = Math.min(Math.max(3 - Math.floor(Math.log10(wholeTime[1] - wholeTime[0])), 0), 6);
    document.getElementById("clock").value = `${time.toFixed(decimals)} ${scene.timeUnit}`;
    figures.forEach(placeCursor);
    redraw([figures[0]]);
}

// Plays the stretch that the time axis shows.
function play(on) {
    cancelAnimationFrame(playing);
    playing = 0;
    document.getElementById("play").textContent = on ? "Pause" : "Play";
    const from = Math.max(timeRange[0], wholeTime[0]), to = Math.min(timeRange[1], wholeTime[1]);
    const start = time >= from && time < to ? time : from, began = performance.now();
    const step = () => {
        showTime(Math.min(to, start + (performance.now() - began) / PLAYBACK_MS * (to - from)));
        if (time < to)
            playing = requestAnimationFrame(step);
        else
            play(false);
    };
    if (on)
        step();
}

// A saved figure stands alone, so it gets a legend, with each name once.
async function save(figure) {
    const { data, layout } = plotOf(figure), named = new Set();
    for (const trace of data.filter(each => each.showlegend !== false)) {
        trace.showlegend = !named.has(trace.name) && trace.x.length > 1;
        named.add(trace.name);
    }
    if (figure.layout === "Scene" || figure.layout === "Small") {
        for (const name of ["xaxis", "yaxis"].filter(each => !figure.plot.layout[each].autorange))
            Object.assign(layout[name], { range: [...figure.plot.layout[name].range], autorange: false });
    }
    const entries = data.filter(trace => trace.showlegend), { l, r, t, b } = layout.margin;
    let [across, down] = [(figure.layout === "Small" ? 480 : 760) - l - r, layout.height - t - b];

    // A map is cut to what it shows, at the scale that it has on the page.
    if (layout.yaxis.scaleanchor) {
        const [x, y] = ["x", "y"].map(name => {
            const shown = figure.plot.layout[name + "axis"], values = data.flatMap(trace => trace[name]).filter(Number.isFinite);
            const [low, high] = values.reduce(([least, most], value) => [Math.min(least, value), Math.max(most, value)], [Infinity, -Infinity]), room = 0.05 * (high - low);
            const range = shown.autorange && room > 0 ? [low - room, high + room] : [...shown.range];
            Object.assign(layout[name + "axis"], { range, autorange: false });
            return range[1] - range[0];
        });
        const scale = Math.min(down / y, 760 / x);
        [across, down] = [Math.max(x * scale, 200), Math.max(y * scale, 120)];
    }

    // The legend lies in rows right above the frame.
    const entryWidth = 50 + 1.1 * Math.max(0, ...entries.map(trace => ruler.measureText(trace.name).width));
    across = Math.max(across, entryWidth);
    const top = t + (entries.length > 0 ? 10 + 19 * Math.ceil(entries.length / Math.floor(across / entryWidth)) : 0);
    Object.assign(layout, { showlegend: true, legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" }, margin: { l, r, b, t: top } });
    for (const name of Object.keys(layout).filter(each => /^[xy]axis/.test(each)))
        layout[name].automargin = true;
    const image = await Plotly.toImage({ data, layout }, { format: "svg", width: across + l + r, height: down + top + b, imageDataOnly: true });
    const href = URL.createObjectURL(new Blob([image], { type: "image/svg+xml" }));
    Object.assign(document.createElement("a"), { href, download: `${figure.id}.svg` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
}

function addLegend() {
    const show = isHidden => {
        for (const actor of report.actors) {
            actor.hidden = isHidden(actor);
            actor.button.setAttribute("aria-pressed", !actor.hidden);
        }
        redraw(figures);
    };
    const bar = document.getElementById("actors");
    for (const actor of report.actors) {
        actor.button = bar.appendChild(document.createElement("button"));
        actor.button.innerHTML = '<svg><line x2="30" y1="5" y2="5" stroke-width="3"/></svg>';
        Object.assign(actor.button.querySelector("line").style, { stroke: actor.colour, strokeDasharray: actor.dash });
        if (actor.marker)
            actor.button.append(`${MARKERS[actor.marker]} `);
        actor.button.append(shorten(actor.name, 40));
        actor.button.onclick = () => show(other => other === actor ? !other.hidden : other.hidden);
        actor.button.ondblclick = () => show(other => other !== actor);
    }
    if (report.actors.length > 1)
        bar.append(Object.assign(document.createElement("button"), { textContent: "Show all", onclick: () => show(() => false) }));
    show(() => false);
}

for (const figure of figures)
    document.getElementById(figure.id).querySelector(".save").onclick = () => save(figure);
// Plotly takes every swipe for a zoom, and the figures fill a tablet's screen, which then could not be scrolled.
for (const { plot } of figures)
    plot.addEventListener("touchstart", event => event.stopPropagation(), { capture: true, passive: true });
if (scene) {
    Object.assign(slider, { min: wholeTime[0], max: wholeTime[1], oninput: () => { play(false); showTime(+slider.value); } });
    document.getElementById("play").onclick = () => play(!playing);
    if (!isFlat)
        figures[0].plot.before(viewControls(() => redraw([figures[0]])));
    showTime(time);
}
addLegend();
let pageWidth = document.body.clientWidth;
new ResizeObserver(() => {
    if (pageWidth !== (pageWidth = document.body.clientWidth))
        redraw(figures);
}).observe(document.body);
