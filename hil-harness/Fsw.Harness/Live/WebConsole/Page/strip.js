
/** Draws one distance of every vehicle over the last minute that the page has seen. */
class Strip {
    static #spanS = 60;
    static #margin = { left: 50, right: 14, top: 20, bottom: 18 };

    #svg; #scene; #measure; #samples = [];

    /** `measure` has the `key` in a vehicle's status, a `title`, and the value `limitM` and name `limit` of a line to draw. */
    constructor(svg, scene, measure) {
        this.#svg = svg;
        this.#scene = scene;
        this.#measure = measure;
    }

    /** An old place gives no value, so that a line never shows what the ground does not know. */
    add({ timeS, vehicles }) {
        if (timeS === null || timeS <= this.#samples.at(-1)?.timeS)
            return;
        this.#samples.push({ timeS, valuesM: vehicles.map(vehicle => vehicle.isPlaceOld ? null : vehicle[this.#measure.key]) });
        this.#samples = this.#samples.filter(sample => sample.timeS >= timeS - Strip.#spanS);
    }

    draw(chosen) {
        const { left, right, top, bottom } = Strip.#margin, { title, limit, limitM } = this.#measure;
        const width = this.#svg.clientWidth - left - right, height = this.#svg.clientHeight - top - bottom;
        this.#svg.replaceChildren();
        if (width <= 0)
            return;

        const valuesM = this.#samples.flatMap(sample => sample.valuesM), endS = Math.max(this.#samples.at(-1)?.timeS ?? 0, Strip.#spanS);
        const highM = Strip.#roundUp(Math.max(1.2 * limitM, 1e-3, ...valuesM)), lowM = Math.min(0, ...valuesM);
        const x = timeS => left + width * (1 - (endS - timeS) / Strip.#spanS), y = valueM => top + height * (highM - valueM) / (highM - lowM);
        this.#add("rect", { x: left, y: top, width, height, fill: "white", stroke: "#d0d5da" });
        this.#add("text", { x: left, y: 13, fill: "#1b1f23", "font-weight": 600 }, title);
        this.#add("text", { x: left + width, y: 13, "text-anchor": "end" }, `dashes: ${limit}`);
        for (const valueM of y(0) > top + 12 ? [0, highM] : [0])
            this.#add("text", { x: left - 4, y: y(valueM) + 4, "text-anchor": "end" }, valueM && valueM < 0.1 ? `${Math.round(valueM * 1e3)} mm` : `${valueM} m`);
        for (let timeS = 20 * Math.ceil((endS - Strip.#spanS) / 20); timeS <= endS; timeS += 20)
            this.#add("text", { x: x(timeS), y: top + height + 13, "text-anchor": "middle" }, `${timeS} s`);
        this.#add("path", { d: `M${left} ${y(limitM)}h${width}`, stroke: "#5c6670", "stroke-dasharray": "4 3" });

        this.#scene.vehicles.forEach((vehicle, index) => {
            const steps = this.#samples.map((sample, i) => {
                const before = this.#samples[i - 1], joins = before && before.valuesM[index] !== null && sample.timeS - before.timeS <= this.#scene.freshS;
                return sample.valuesM[index] === null ? "" : `${joins ? "L" : "M"}${x(sample.timeS).toFixed(1)} ${y(sample.valuesM[index]).toFixed(1)}`;
            });
            this.#add("path", { d: steps.join(""), fill: "none", stroke: vehicle.colour, "stroke-width": index === chosen ? 2.5 : 1.5, "stroke-dasharray": vehicle.dash });
        });
    }

    /** To 1, 2 or 5 times a power of ten, so that the scale seldom moves. */
    static #roundUp(value) { return [1, 2, 5, 10].map(step => Number(`${step}e${Math.floor(Math.log10(value))}`)).find(top => top >= value); }

    #add(tag, attributes, text = "") {
        const element = this.#svg.appendChild(document.createElementNS(this.#svg.namespaceURI, tag));
        for (const [name, value] of Object.entries(attributes))
            element.setAttribute(name, value);
        element.textContent = text;
    }
}
