namespace Fsw.Harness.Model.Recordings.Bags.Messages;

/// <summary>The layouts of common ROS 2 types, for bags that carry none. Each stops at the last field that is needed.</summary>
internal static class CommonMessages
{
    private const string Layouts = """
        MSG: std_msgs/Header; time stamp; string frame_id
        MSG: std_msgs/MultiArrayDimension; string label; uint32 size; uint32 stride
        MSG: std_msgs/MultiArrayLayout; MultiArrayDimension[] dim; uint32 data_offset
        MSG: std_msgs/ByteMultiArray; MultiArrayLayout layout; byte[] data
        MSG: std_msgs/Int8MultiArray; MultiArrayLayout layout; int8[] data
        MSG: std_msgs/UInt8MultiArray; MultiArrayLayout layout; uint8[] data
        MSG: std_msgs/Int16MultiArray; MultiArrayLayout layout; int16[] data
        MSG: std_msgs/UInt16MultiArray; MultiArrayLayout layout; uint16[] data
        MSG: std_msgs/Int32MultiArray; MultiArrayLayout layout; int32[] data
        MSG: std_msgs/UInt32MultiArray; MultiArrayLayout layout; uint32[] data
        MSG: std_msgs/Int64MultiArray; MultiArrayLayout layout; int64[] data
        MSG: std_msgs/Float32MultiArray; MultiArrayLayout layout; float32[] data
        MSG: std_msgs/Float64MultiArray; MultiArrayLayout layout; float64[] data
        MSG: geometry_msgs/Point; float64 x; float64 y; float64 z
        MSG: geometry_msgs/Quaternion; float64 x; float64 y; float64 z; float64 w
        MSG: geometry_msgs/Pose; Point position; Quaternion orientation
        MSG: geometry_msgs/Pose2D; float64 x; float64 y; float64 theta
        MSG: geometry_msgs/PoseStamped; Header header; Pose pose
        MSG: geometry_msgs/PoseWithCovariance; Pose pose; float64[36] covariance
        MSG: geometry_msgs/PoseWithCovarianceStamped; Header header; PoseWithCovariance pose
        MSG: geometry_msgs/Transform; Point translation; Quaternion rotation
        MSG: geometry_msgs/TransformStamped; Header header; string child_frame_id; Transform transform
        MSG: nav_msgs/Odometry; Header header; string child_frame_id; geometry_msgs/PoseWithCovariance pose
        MSG: tf2_msgs/TFMessage; geometry_msgs/TransformStamped[] transforms
        MSG: turtlesim/Pose; float32 x; float32 y; float32 theta
        MSG: gazebo_msgs/ModelStates; string[] name; geometry_msgs/Pose[] pose
        MSG: motion_capture_tracking_interfaces/NamedPose; string name; geometry_msgs/Pose pose
        MSG: motion_capture_tracking_interfaces/NamedPoseArray; Header header; NamedPose[] poses
        MSG: mocap4r2_msgs/Marker; int8 id_type; int32 marker_index; string marker_name; geometry_msgs/Point translation
        MSG: mocap4r2_msgs/RigidBody; string rigid_body_name; Marker[] markers; geometry_msgs/Pose pose
        MSG: mocap4r2_msgs/RigidBodies; Header header; uint32 frame_number; RigidBody[] rigidbodies
        MSG: ff_msgs/Pose2DStamped; Header header; geometry_msgs/Pose2D pose
        MSG: ff_msgs/ThrusterCommand; Header header; bool[8] switches
        MSG: px4_msgs/VehicleOdometry; uint64 timestamp; uint64 timestamp_sample; uint8 pose_frame; float32[3] position; float32[4] q
        MSG: px4_msgs/VehicleLocalPosition; uint64 timestamp; uint64 timestamp_sample; bool xy_valid; bool[3] others_valid; float32 x; float32 y; float32 z; float32[2] delta_xy; uint8 xy_reset_counter
            float32 delta_z; uint8 z_reset_counter; float32[6] velocities; uint8 vxy_reset_counter; float32 delta_vz; uint8 vz_reset_counter; float32[3] accelerations; float32 heading
        """;

    public static MessageType? Find(string type) => MessageDefinitions.OfRos("", Layouts.Replace(';', '\n')).Find(type);
}
