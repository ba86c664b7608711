#!/usr/bin/env python3
"""A ROS 2 node that is a controller for FlightSw. UNTRIED: it has never run under ROS 2.

Start `python3 controller_node.py`, and give fsw --controller tcp://127.0.0.1:5800.
For each vehicle it publishes NAME/odom and NAME/goal, and flies the newest NAME/cmd_vel, which is
a velocity in the world frame. A vehicle with no fresh command stops. The node does not wait for
commands, so use it with `fsw hil` or `fsw fly`, which keep real time.
"""
import json
import math
import socket
import threading
import time

import rclpy
from geometry_msgs.msg import PointStamped, Twist
from nav_msgs.msg import Odometry
from rclpy.node import Node

FRESH_S = 0.5


class Controller(Node):
    def __init__(self):
        super().__init__("fsw_controller")
        self.port = self.declare_parameter("port", 5800).value
        self.outlets, self.commands = {}, {}

    def add(self, name):
        topic = name.replace("-", "_")
        self.outlets[name] = self.create_publisher(Odometry, f"{topic}/odom", 1), self.create_publisher(PointStamped, f"{topic}/goal", 1)
        self.create_subscription(Twist, f"{topic}/cmd_vel", lambda twist: self.commands.update({name: (time.monotonic(), twist.linear)}), 1)

    def step(self, vehicle):
        name, odometry, goal = vehicle["name"], Odometry(), PointStamped()
        odometry.header.stamp = goal.header.stamp = self.get_clock().now().to_msg()
        odometry.header.frame_id = odometry.child_frame_id = goal.header.frame_id = "world"
        fill(odometry.pose.pose.position, vehicle["position_m"])
        fill(odometry.twist.twist.linear, vehicle["velocity_m_s"])
        fill(goal.point, vehicle["goal_m"])
        odometry.pose.pose.orientation.z = math.sin(vehicle["heading_rad"] / 2)
        odometry.pose.pose.orientation.w = math.cos(vehicle["heading_rad"] / 2)
        odometry.twist.twist.angular.z = float(vehicle["turn_rate_rad_s"])
        for outlet, message in zip(self.outlets[name], (odometry, goal)):
            outlet.publish(message)

        heard, asked = self.commands.get(name, (-math.inf, None))
        velocity = [asked.x, asked.y, asked.z] if time.monotonic() - heard < FRESH_S else [0, 0, 0]
        return {"name": name, "velocity_m_s": velocity[:len(vehicle["position_m"])]}

    def serve(self):
        with socket.create_server(("127.0.0.1", self.port)) as server:
            while True:
                connection, _ = server.accept()
                try:
                    with connection, connection.makefile("r") as lines:
                        for message in map(json.loads, lines):
                            if message["kind"] == "start":
                                for name in {vehicle["name"] for vehicle in message["vehicles"]} - self.outlets.keys():
                                    self.add(name)
                            elif message["kind"] == "step":
                                answer = {"vehicles": [self.step(vehicle) for vehicle in message["vehicles"]]}
                                connection.sendall(json.dumps(answer).encode() + b"\n")
                except ConnectionError as error:
                    self.get_logger().warning(str(error))


def fill(target, vector):
    target.x, target.y, target.z = map(float, (vector + [0])[:3])


if __name__ == "__main__":
    rclpy.init()
    node = Controller()
    threading.Thread(target=node.serve, daemon=True).start()
    rclpy.spin(node)
