#!/usr/bin/env python3
"""A controller for FlightSw: it flies each vehicle to its goal, round the obstacles.

    fsw run table --controller "python3 controller.py"

Or start `python3 controller.py --listen 5800`, and give --controller tcp://127.0.0.1:5800.
Standard output carries the answers, so print anything else with file=sys.stderr.
"""
import json
import math
import socket
import sys


def control(vehicle, limits, obstacles):
    """One vehicle's command. It may hold acceleration_m_s2 or goal_m in place of velocity_m_s."""
    here, goal = vehicle["position_m"], vehicle["goal_m"]
    distance = math.dist(here, goal)
    way = unit([g - h for g, h in zip(goal, here)])

    # If the way meets an obstacle, aim past the side of the nearest.
    for obstacle in sorted(obstacles, key=lambda o: math.dist(here, o["position_m"]) - o["radius_m"]):
        to = [o - h for o, h in zip(obstacle["position_m"], here)]
        ahead = sum([t * w for t, w in zip(to, way)])
        aside = [ahead * w - t for t, w in zip(to, way)]
        room = 1.15 * (obstacle["radius_m"] + limits["radius_m"])
        if 0 < ahead < distance and math.hypot(*aside) < room:
            side = unit(aside if any(aside) else [-way[1], way[0] or 1] + way[2:])
            way = unit([t + room * s for t, s in zip(to, side)])
            break

    # Go no faster than a third of the thrust can stop, and ease in at the end.
    stoppable = math.sqrt(2 * distance * limits["max_acceleration_m_s2"] / 3)
    speed = min(limits["max_speed_m_s"] / 2, stoppable, distance / (4 * limits["response_s"]))
    return {"name": vehicle["name"], "velocity_m_s": [speed * w + g for w, g in zip(way, vehicle["goal_velocity_m_s"])]}


def unit(vector):
    length = math.hypot(*vector) or 1
    return [part / length for part in vector]


def fly(lines, answers):
    """One flight: a start, then one answer to each step, then an end."""
    for line in lines:
        message = json.loads(line)
        if message["kind"] == "start":
            limits = {vehicle["name"]: vehicle for vehicle in message["vehicles"]}
        elif message["kind"] == "step":
            commands = [control(v, limits[v["name"]], message["obstacles"]) for v in message["vehicles"]]
            answers.write(json.dumps({"vehicles": commands}) + "\n")
            answers.flush()  # Without this, fsw never gets the answer.


def listen(port):
    """Serves one flight after another, to this computer only."""
    with socket.create_server(("127.0.0.1", port)) as server:
        print(f"Listening on tcp://127.0.0.1:{server.getsockname()[1]}", file=sys.stderr, flush=True)
        while True:
            connection, _ = server.accept()
            try:
                with connection, connection.makefile("r") as lines, connection.makefile("w") as answers:
                    fly(lines, answers)
            except ConnectionError as error:
                print(error, file=sys.stderr)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--listen"]:
        listen(int(sys.argv[2]))
    else:
        fly(sys.stdin, sys.stdout)
