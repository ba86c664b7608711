namespace Fsw.Harness.Analysis.Exports;

/// <summary>The fields of the standard messages that are written, as ROS 2 has them from Humble on.</summary>
internal static class RosSchemas
{
    private static readonly Dictionary<string, string> Fields = new()
    {
        ["builtin_interfaces/Time"] = "int32 sec, uint32 nanosec",
        ["builtin_interfaces/Duration"] = "int32 sec, uint32 nanosec",
        ["std_msgs/Header"] = "builtin_interfaces/Time stamp, string frame_id",
        ["std_msgs/UInt8"] = "uint8 data",
        ["std_msgs/ColorRGBA"] = "float32 r, float32 g, float32 b, float32 a",
        ["std_msgs/MultiArrayDimension"] = "string label, uint32 size, uint32 stride",
        ["std_msgs/MultiArrayLayout"] = "std_msgs/MultiArrayDimension[] dim, uint32 data_offset",
        ["std_msgs/Float64MultiArray"] = "std_msgs/MultiArrayLayout layout, float64[] data",
        ["geometry_msgs/Point"] = "float64 x, float64 y, float64 z",
        ["geometry_msgs/Vector3"] = "float64 x, float64 y, float64 z",
        ["geometry_msgs/Quaternion"] = "float64 x, float64 y, float64 z, float64 w",
        ["geometry_msgs/Pose"] = "geometry_msgs/Point position, geometry_msgs/Quaternion orientation",
        ["geometry_msgs/PoseStamped"] = "std_msgs/Header header, geometry_msgs/Pose pose",
        ["geometry_msgs/PoseWithCovariance"] = "geometry_msgs/Pose pose, float64[36] covariance",
        ["geometry_msgs/Twist"] = "geometry_msgs/Vector3 linear, geometry_msgs/Vector3 angular",
        ["geometry_msgs/TwistWithCovariance"] = "geometry_msgs/Twist twist, float64[36] covariance",
        ["geometry_msgs/Transform"] = "geometry_msgs/Vector3 translation, geometry_msgs/Quaternion rotation",
        ["geometry_msgs/TransformStamped"] = "std_msgs/Header header, string child_frame_id, geometry_msgs/Transform transform",
        ["nav_msgs/Odometry"] = "std_msgs/Header header, string child_frame_id, geometry_msgs/PoseWithCovariance pose, geometry_msgs/TwistWithCovariance twist",
        ["tf2_msgs/TFMessage"] = "geometry_msgs/TransformStamped[] transforms",
        ["sensor_msgs/CompressedImage"] = "std_msgs/Header header, string format, uint8[] data",
        ["visualization_msgs/UVCoordinate"] = "float32 u, float32 v",
        ["visualization_msgs/MeshFile"] = "string filename, uint8[] data",
        ["visualization_msgs/Marker"] = "std_msgs/Header header, string ns, int32 id, int32 type, int32 action, geometry_msgs/Pose pose, geometry_msgs/Vector3 scale, std_msgs/ColorRGBA color, "
            + "builtin_interfaces/Duration lifetime, bool frame_locked, geometry_msgs/Point[] points, std_msgs/ColorRGBA[] colors, string texture_resource, sensor_msgs/CompressedImage texture, "
            + "visualization_msgs/UVCoordinate[] uv_coordinates, string text, string mesh_resource, visualization_msgs/MeshFile mesh_file, bool mesh_use_embedded_materials",
        ["visualization_msgs/MarkerArray"] = "visualization_msgs/Marker[] markers",
    };

    public static string FullName(string type) => type.Replace("/", "/msg/", StringComparison.Ordinal);

    /// <summary>In the encoding ros2msg: the type's own fields, and then those of every type within it.</summary>
    public static string Definition(string type) => Lines(type) + string.Concat(Within(type).Distinct().Select(inner => $"{new string('=', 80)}\nMSG: {inner}\n{Lines(inner)}"));

    private static string Lines(string type) => Fields[type].Replace(", ", "\n", StringComparison.Ordinal) + "\n";

    private static IEnumerable<string> Within(string type) => Fields[type].Split(' ', '[').Where(Fields.ContainsKey).SelectMany(inner => Within(inner).Prepend(inner));
}
