"use strict";

/** Draws the flight to scale, in one plane, and turns a click back into metres. */
class FlightMap {
    /** The axes that run across and up. */
    static planes = [
        { name: "Orbit plane", axes: [1, 0] },
        { name: "Along-track and normal", axes: [1, 2] },
        { name: "Normal and radial", axes: [2, 0] },
    ];

    static #margin = { left: 62, right: 14, top: 14, bottom: 42 };
    static #alarm = "#b3261e";
    static #corridor = "#1a7f37";

    #svg; #scene; #extent; #fitsObstacles; #centreM; #centrePx; #pxPerM; #ground;

    constructor(svg, scene) {
        this.#svg = svg;
        this.#scene = scene;
        this.axes = scene.tableSizeM ? [0, 1] : FlightMap.planes[0].axes;
        this.refit(true);
    }

    /** In orbit, starts the view anew from where things are at the next drawing. */
    refit(withObstacles) {
        const sizeM = this.#scene.tableSizeM;
        this.#extent = [0, 1, 2].map(axis => sizeM ? [-sizeM[axis] / 2, sizeM[axis] / 2] : [Infinity, -Infinity]);
        this.#fitsObstacles = withObstacles;
    }

    /** A table has floor round it, but in orbit there are only the axes' labels. */
    shows(event) {
        const [x, y] = this.#pixelOf(event), box = this.#ground;
        return Boolean(this.#scene.tableSizeM || (box && x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height));
    }

    /** Its board is heard but nothing fresh says where it is. */
    lacksFix(vehicle) { return vehicle.isHeard && vehicle.isPlaceOld; }

    /** The point under the pointer, to about a pixel. Its part out of the plane is that of `base`. */
    pointAt(event, base) {
        const pixel = this.#pixelOf(event), point = [...base], decimals = Math.max(0, Math.ceil(Math.log10(this.#pxPerM) - 0.5));
        this.axes.forEach((axis, i) => point[axis] = Number((this.#centreM[i] + (i ? -1 : 1) * (pixel[i] - this.#centrePx[i]) / this.#pxPerM).toFixed(decimals)));
        return point;
    }

    /** The index of the vehicle under the pointer, or -1. */
    vehicleAt(event, status) {
        const [x, y] = this.#pixelOf(event);
        return status.vehicles.findIndex((vehicle, index) => {
            const craft = this.#scene.vehicles[index], [atX, atY] = this.#place(vehicle.positionM ?? craft.startM);
            return Math.hypot(atX - x, atY - y) <= this.#radiusPx(craft) + 3;
        });
    }

    /** `chosen` is a vehicle's index or -1, and `refusedM` a goal that was refused or null. */
    draw(status, chosen, refusedM) {
        this.#svg.replaceChildren();
        const hatch = this.#add("pattern", { id: "hatch", width: 7, height: 7, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" });
        this.#add("rect", { width: 2, height: 7, fill: "#b9c0c7" }, hatch);
        this.#drawGrid(this.#fit(status));

        const gridParts = this.#svg.children.length;
        const vehicles = status.vehicles.map((vehicle, index) => ({ ...this.#scene.vehicles[index], ...vehicle, isChosen: index === chosen }));
        const ownRadiusM = vehicles[chosen]?.radiusM ?? Math.max(...vehicles.map(vehicle => vehicle.radiusM));
        status.obstaclesM.forEach((centreM, index) => {
            const { radiusM, isTarget } = this.#scene.obstacles[index], [x, y] = this.#place(centreM);
            this.#circle(centreM, (radiusM + ownRadiusM) * this.#pxPerM, { fill: "url(#hatch)", stroke: "#8a949e" });
            if (isTarget) {
                this.#circle(centreM, this.#radiusPx({ radiusM }), { id: "target", fill: "#444c54" });
                this.#text("target", x, y + this.#radiusPx({ radiusM }) + 14, { class: "name" });
            } else {
                this.#circle(centreM, radiusM * this.#pxPerM, { fill: "#d9dde1", "fill-opacity": 0.9, stroke: "#8a949e" });
                this.#text(radiusM * this.#pxPerM > 34 ? `obstacle ${index + 1}` : index + 1, x, y + 4);
            }
        });
        for (const vehicle of vehicles.filter(each => vehicles[chosen] && !each.isChosen && each.positionM))
            this.#circle(vehicle.positionM, (vehicle.radiusM + ownRadiusM) * this.#pxPerM, { fill: "url(#hatch)" });
        vehicles.forEach(vehicle => this.#drawWay(vehicle));
        vehicles.forEach(vehicle => this.#drawVehicle(vehicle));
        vehicles.forEach(vehicle => this.#drawGoal(vehicle));
        vehicles.filter(vehicle => vehicle.corridor && vehicle.positionM).forEach(vehicle => this.#drawCorridor(vehicle));
        if (refusedM) {
            const [x, y] = this.#place(refusedM);
            this.#add("path", { d: `M${x - 6} ${y - 6}l12 12m0 -12l-12 12`, stroke: FlightMap.#alarm, "stroke-width": 3 });
            this.#text("refused", x, y - 10, { class: "name" });
        }

        // A view that was fitted anew must not spill obstacles and trails over its axes.
        if (!this.#scene.tableSizeM) {
            const parts = [...this.#svg.children].slice(gridParts);
            this.#add("rect", this.#ground, this.#add("clipPath", { id: "frame" }));
            this.#add("g", { "clip-path": "url(#frame)" }).append(...parts);
        }
    }

    /** Sets the scale, and returns the corners of the ground to draw. In orbit the view only grows, in steps, so that it stands still under the pointer. */
    #fit(status) {
        if (!this.#scene.tableSizeM) {
            const bodies = [
                ...status.vehicles.flatMap((vehicle, index) => [vehicle.positionM ?? this.#scene.vehicles[index].startM, vehicle.goalM, ...vehicle.planM].map(point => [point, this.#scene.vehicles[index].radiusM])),
                ...this.#scene.obstacles.flatMap((body, index) => this.#fitsObstacles || body.isTarget ? [[status.obstaclesM[index], body.radiusM]] : []),
            ];
            const spans = [0, 1, 2].map(axis => [Math.min(...bodies.map(([point, radius]) => point[axis] - radius)), Math.max(...bodies.map(([point, radius]) => point[axis] + radius))]);
            const room = 0.12 * Math.max(1, ...spans.map(([low, high]) => high - low));
            this.#extent = this.#extent.map(([low, high], axis) => [spans[axis][0] < low ? spans[axis][0] - room : low, spans[axis][1] > high ? spans[axis][1] + room : high]);
        }

        const { left, right, top, bottom } = FlightMap.#margin, spans = this.axes.map(axis => this.#extent[axis]);
        const roomPx = [this.#svg.clientWidth - left - right, this.#svg.clientHeight - top - bottom].map(size => Math.max(size, 1));
        this.#pxPerM = Math.min(...spans.map(([low, high], i) => roomPx[i] / (high - low)));
        this.#centreM = spans.map(([low, high]) => (low + high) / 2);
        this.#centrePx = [left + roomPx[0] / 2, top + roomPx[1] / 2];
        return this.#scene.tableSizeM ? spans : this.#centreM.map((centre, i) => [-1, 1].map(side => centre + side * roomPx[i] / 2 / this.#pxPerM));
    }

    #drawGrid([across, up]) {
        const [left, bottom] = this.#project(across[0], up[0]), [right, top] = this.#project(across[1], up[1]);
        this.#ground = { x: left, y: top, width: right - left, height: bottom - top };
        this.#add("rect", { id: "ground", ...this.#ground, fill: "white", stroke: "#5c6670" });
        const leastM = 50 / this.#pxPerM, stepM = [1, 2, 5, 10].map(step => step * 10 ** Math.floor(Math.log10(leastM))).find(step => step >= leastM);
        [across, up].forEach(([low, high], isUp) => {
            for (let tick = Math.ceil(low / stepM); tick * stepM <= high; tick++) {
                const valueM = Number((tick * stepM).toPrecision(6)), [x, y] = this.#project(valueM, valueM);
                this.#add("path", { d: isUp ? `M${left} ${y}H${right}` : `M${x} ${top}V${bottom}`, stroke: "#5c6670", "stroke-opacity": 0.15 });
                this.#text(valueM, isUp ? left - 6 : x, isUp ? y + 4 : bottom + 16, isUp ? { class: "end" } : {});
            }
        });
        const names = this.#scene.tableSizeM ? ["x", "y"] : ["x, radial", "y, along-track", "z, orbit normal"];
        this.#text(`${names[this.axes[0]]} (m)`, (left + right) / 2, bottom + 33);
        this.#text(`${names[this.axes[1]]} (m)`, 0, 0, { transform: `translate(${left - 44} ${(top + bottom) / 2}) rotate(-90)` });
    }

    #drawWay(vehicle) {
        for (const waypoint of vehicle.waypoints) {
            const [x, y] = this.#place(waypoint.positionM);
            this.#circle(waypoint.positionM, 3.5, { ...this.#lineOf(vehicle), class: "waypoint", fill: "white" });
            this.#text(waypoint.numbers, x + 4, y - 8, { class: "name" });
        }
        if (!vehicle.positionM)
            return;
        const line = this.#lineOf(vehicle), through = points => points.map(point => this.#place(point)).join(" ");
        this.#add("polyline", { ...line, points: through([...vehicle.trailM, vehicle.positionM]), "stroke-dasharray": vehicle.dash });
        const goals = [vehicle.planM.at(-1) ?? vehicle.positionM, vehicle.goalM, ...vehicle.coming.map(waypoint => waypoint.positionM)];
        this.#add("polyline", { ...line, class: "coming", points: through(goals), "stroke-width": 1.5, "stroke-dasharray": "1.5 4" });
        if (vehicle.planM.length)
            this.#add("polyline", { ...line, class: "plan", points: through(vehicle.planM), "stroke-width": 7, "stroke-opacity": 0.3, "stroke-linejoin": "round" });
        const ticks = vehicle.headings.map(mark => `M${this.#place(mark.positionM)}l${14 * Math.cos(mark.headingRad)} ${-14 * Math.sin(mark.headingRad)}`);
        if (ticks.length)
            this.#add("path", { ...line, class: "headings", d: ticks.join(""), "stroke-width": 1 });
    }

    /** It turns with its target, and lies over the chaser, whose centre it bounds. Seen along its axis, it is a circle. */
    #drawCorridor({ corridor, positionM, headingRad, radiusM }) {
        const [x, y, z] = corridor.axis, [sin, cos] = [Math.sin(headingRad ?? 0), Math.cos(headingRad ?? 0)], axis = [x * cos - y * sin, x * sin + y * cos, z];
        const along = distanceM => positionM.map((part, i) => part + axis[i] * distanceM), [across, up] = this.axes.map(i => axis[i]), seen = Math.hypot(across, up);
        const edge = (end, side) => this.#place(along(corridor[end + "M"])).map((pixel, i) => pixel + side * corridor[end + "HalfWidthM"] * this.#pxPerM * (i ? across : up) / seen);
        const style = { class: "corridor", fill: "#a6ecb4", "fill-opacity": 0.6, stroke: FlightMap.#corridor }, mark = { fill: FlightMap.#corridor, stroke: "white" };
        if (seen < 0.1)
            this.#circle(along(corridor.farM), corridor.farHalfWidthM * this.#pxPerM, style);
        else
            this.#add("polygon", { ...style, points: [edge("near", 1), edge("far", 1), edge("far", -1), edge("near", -1)].join(" ") });
        for (const distanceM of [corridor.innerM, corridor.farM])
            this.#circle(along(distanceM), 2.5, mark);
        const [portX, portY] = this.#place(along(radiusM));
        this.#add("rect", { x: portX - 3.5, y: portY - 3.5, width: 7, height: 7, ...mark });
    }

    /** It is smaller than its vehicle, and so lies on top. There it is thin and dark, to leave the heading in view. */
    #drawGoal(vehicle) {
        const [x, y] = this.#place(vehicle.goalM), arm = Math.min(0.7 * this.#radiusPx(vehicle), 9);
        const d = `M${x - arm} ${y}h${2 * arm}M${x} ${y - arm}v${2 * arm}`;
        const [atX, atY] = this.#place(vehicle.positionM ?? vehicle.startM), isOnVehicle = Math.hypot(atX - x, atY - y) < this.#radiusPx(vehicle);
        this.#add("path", { ...this.#lineOf(vehicle), class: "goal", d, ...isOnVehicle ? { stroke: "#1b1f23", "stroke-width": 1 } : { "stroke-dasharray": vehicle.dash && "2 1" } });
    }

    #lineOf(vehicle) { return { stroke: vehicle.colour, fill: "none", "stroke-width": 2, opacity: vehicle.isHeard ? 1 : 0.35 }; }

    /** One that was never seen is drawn hollow, where it should start. */
    #drawVehicle(vehicle) {
        const [x, y] = this.#place(vehicle.positionM ?? vehicle.startM), radius = this.#radiusPx(vehicle), isFresh = vehicle.isHeard && vehicle.positionM && !this.lacksFix(vehicle);
        const body = this.#add("g", { class: isFresh ? "vehicle" : "vehicle stale", transform: `translate(${x} ${y}) rotate(${-(vehicle.headingRad ?? 0) * 180 / Math.PI}) scale(1 -1)` });
        const plume = (from, push, length) => this.#add("path", {
            class: "jet", d: `M0 0L${-length} 3.5v-7z`, fill: FlightMap.#alarm, transform: `translate(${from[0]} ${from[1]}) rotate(${Math.atan2(push[1], push[0]) * 180 / Math.PI})`,
        }, body);

        vehicle.jetDuties.forEach((duty, index) => {
            const jet = vehicle.jets[index];
            if (jet && duty > 0)
                plume(jet.positionM.map(part => part * radius / vehicle.radiusM), jet.direction, 10 + 16 * duty);
        });
        const push = this.axes.map(axis => vehicle.commandMPerS2[axis] / vehicle.accelerationMPerS2);
        if (!vehicle.jets.length && Math.hypot(...push) > 0.01)
            plume([0, 0], push, radius + 6 + 18 * Math.hypot(...push));

        this.#add("circle", isFresh ? { r: radius, fill: vehicle.colour } : { r: radius, fill: "white", stroke: vehicle.colour, "stroke-width": 2, "stroke-dasharray": "3 3" }, body);
        if (vehicle.headingRad !== null)
            this.#add("path", { d: `M${0.9 * radius} 0L${-0.4 * radius} ${0.45 * radius}v${-0.9 * radius}z`, fill: isFresh ? "white" : "#8a949e" }, body);
        if (vehicle.isChosen)
            this.#add("circle", { r: radius + 3, fill: "none", stroke: "#1b1f23", "stroke-width": 1.5 }, body);
        this.#text(vehicle.name, x, y - radius - 11, { class: "name" });
        if (!isFresh)
            this.#text(!vehicle.positionM ? "not seen" : vehicle.isHeard ? "no fix" : "no link", x, y + radius + 20);
    }

    #radiusPx(craft) { return Math.max(craft.radiusM * this.#pxPerM, 7); }

    #place(point) { return this.#project(point[this.axes[0]], point[this.axes[1]]); }

    #project(acrossM, upM) { return [this.#centrePx[0] + (acrossM - this.#centreM[0]) * this.#pxPerM, this.#centrePx[1] - (upM - this.#centreM[1]) * this.#pxPerM]; }

    #pixelOf(event) {
        const box = this.#svg.getBoundingClientRect();
        return [event.clientX - box.left, event.clientY - box.top];
    }

    #circle(centreM, r, attributes) {
        const [cx, cy] = this.#place(centreM);
        this.#add("circle", { cx, cy, r, ...attributes });
    }

    #text(text, x, y, attributes = {}) { this.#add("text", { x, y, ...attributes }).textContent = text; }

    #add(tag, attributes, parent = this.#svg) {
        const element = document.createElementNS(this.#svg.namespaceURI, tag);
        for (const [name, value] of Object.entries(attributes))
            element.setAttribute(name, value);
        return parent.appendChild(element);
    }
}
