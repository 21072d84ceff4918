# Vectors and quaternions on the joints of a stream in world space. A vector is X, Y and Z.

function bone(from, to) {
    X = $at[to ".px"] - $at[from ".px"]
    Y = $at[to ".py"] - $at[from ".py"]
    Z = $at[to ".pz"] - $at[from ".pz"]
    return sqrt(X * X + Y * Y + Z * Z)
}

function rotate(w, x, y, z,    a, b, c) {
    a = 2 * (y * Z - z * Y); b = 2 * (z * X - x * Z); c = 2 * (x * Y - y * X)
    X += w * a + y * c - z * b; Y += w * b + z * a - x * c; Z += w * c + x * b - y * a
}

function into_axes_of(joint) {
    rotate(-$at[joint ".qw"], $at[joint ".qx"], $at[joint ".qy"], $at[joint ".qz"])
}

function degrees_to(x, y, z,    sine) {
    sine = sqrt((Y * z - Z * y)^2 + (Z * x - X * z)^2 + (X * y - Y * x)^2)
    return atan2(sine, X * x + Y * y + Z * z) * 45 / atan2(1, 1)
}

# The angle between the hinge that a limb is bent about and an axis of its first joint.
function off_hinge(root, middle, end, x, y, z,    a, b, c, d, e) {
    bone(root, middle); a = X; b = Y; c = Z
    bone(middle, end)
    if (degrees_to(a, b, c) < 20)
        return 0
    d = b * Z - c * Y; e = c * X - a * Z; Z = a * Y - b * X; X = d; Y = e
    into_axes_of(root)
    return degrees_to(x, y, z)
}

function unit_bone(from, to,    size) {
    size = bone(from, to)
    return sprintf("%.6f %.6f %.6f", X / size, Y / size, Z / size)
}

BEGIN { FS = "\t" }
/^#time/ { for (k = 2; k <= NF; k++) at[$k] = k }
