"""Reads an exported file with rosbags or SciPy, and holds it to the CSV files that it came from.

Usage: compare.py FILE RESULTS NAME=SAVED_AS ...   It prints what else it found as JSON.
"""
import csv
import json
import math
import pathlib
import sys

import numpy as np


def columns(name):
    with open(results / f"{name}.csv", newline="") as file:
        titles, *rows = csv.reader(file)
    return dict(zip(titles, np.array([[float(cell or "nan") for cell in row] for row in rows]).T))


def check_mat():
    from scipy.io import loadmat

    saved = {key: value for key, value in loadmat(path).items() if not key.startswith("__")}
    assert list(saved) == list(names.values()), list(saved)
    for name, saved_as in names.items():
        table = columns(name)
        assert saved[saved_as].dtype.names == tuple(table)
        for title, column in table.items():
            np.testing.assert_array_equal(saved[saved_as][title][0, 0], column[:, None], title, strict=True)
    return {}


def parts(vector):
    return [vector.x, vector.y, vector.z]


def check_mcap():
    from rosbags.rosbag2 import Reader
    from rosbags.typesys import Stores, get_types_from_msg, get_typestore

    store, topics = get_typestore(Stores.ROS2_HUMBLE), {}
    with Reader(path) as bag:
        for connection in bag.connections:
            for kind, (_, fields) in get_types_from_msg(connection.msgdef.data, connection.msgtype).items():
                assert fields == store.fielddefs[kind][1], kind
        for connection, time_ns, data in bag.messages():
            message = store.deserialize_cdr(data, connection.msgtype)
            assert bytes(store.serialize_cdr(message, connection.msgtype)) == bytes(data)
            topics.setdefault(connection.topic, []).append((time_ns / 1e9, message))
        assert all(len(topics[each.topic]) == each.msgcount for each in bag.connections)

    for name, saved_as in names.items():
        table = columns(name)

        def same(found, *titles):
            np.testing.assert_allclose(found, np.stack([table[title] for title in titles], 1), 1e-13, 1e-12, err_msg=f"{name} {titles}")

        def same_poses(poses):
            same([[header.stamp.sec + header.stamp.nanosec / 1e9, *parts(at)] for header, at, _ in poses], "t_s", "x_m", "y_m", "z_m")
            for (_, _, q), heading in zip(poses, table["heading_rad"]):
                assert q.x == q.y == 0 and abs(complex(q.w, q.z) ** 2 - np.exp(1j * heading)) < 1e-9

        def messages(topic):
            same([[time] for time, _ in topics[f"/{saved_as}/{topic}"]], "t_s")
            return [message for _, message in topics[f"/{saved_as}/{topic}"]]

        same_poses([(each.header, each.pose.position, each.pose.orientation) for each in messages("pose")])
        same_poses([(each.header, each.pose.pose.position, each.pose.pose.orientation) for each in messages("odom")])
        same_poses([(each.header, each.transform.translation, each.transform.rotation) for _, tf in topics["/tf"] for each in tf.transforms if each.child_frame_id == name != each.header.frame_id])
        twists = [each.twist.twist for each in messages("odom")]
        turned = [complex(each.linear.x, each.linear.y) * np.exp(1j * heading) for each, heading in zip(twists, table["heading_rad"])]
        same([[v.real, v.imag, each.linear.z, each.angular.z] for v, each in zip(turned, twists)], "vx_m_s", "vy_m_s", "vz_m_s", "turn_rate_rad_s")
        same([[each.data] for each in messages("mode")], "mode")
        if "valve1_s" in table:
            same([each.data for each in messages("valves")], *[title for title in table if title.startswith("valve")])
        goal = parts(topics["/goals"][-1][1].markers[list(names).index(name)].pose.position)
        assert math.dist(goal, [table[f"goal_{axis}_m"][-1] for axis in "xyz"]) == 0

    last = [marker for topic in ("/scene", "/obstacles") if topic in topics for marker in topics[topic][-1][1].markers]
    return {f"{each.ns} {each.id}": " ".join(f"{number:g}" for number in [each.type, *parts(each.pose.position)[:2], *parts(each.scale)[:2]]) for each in last}


path, results, names = pathlib.Path(sys.argv[1]), pathlib.Path(sys.argv[2]), dict(pair.split("=") for pair in sys.argv[3:])
print(json.dumps(check_mat() if path.suffix == ".mat" else check_mcap()))
