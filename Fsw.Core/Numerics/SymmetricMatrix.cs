namespace Fsw.Core.Numerics;

/// <summary>A symmetric 3 × 3 matrix, the identity until it is set. Its user states the unit.</summary>
internal sealed class SymmetricMatrix
{
    public Real Xx = 1f, Yy = 1f, Zz = 1f, Xy, Xz, Yz;

    public bool IsIdentity => Xx == 1f && Yy == 1f && Zz == 1f && Xy == 0f && Xz == 0f && Yz == 0f;

    public void Multiply(Real x, Real y, Real z, Vector product)
    {
        product.X = Xx * x + Xy * y + Xz * z;
        product.Y = Xy * x + Yy * y + Yz * z;
        product.Z = Xz * x + Yz * y + Zz * z;
    }

    /// <summary>Sylvester's test, in double so that small entries do not underflow.</summary>
    public bool IsPositiveDefinite()
    {
        double xx = (double)Xx, yy = (double)Yy, zz = (double)Zz, xy = (double)Xy, xz = (double)Xz, yz = (double)Yz;
        double determinant = xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
        return xx > 0 && xx * yy > xy * xy && determinant > 0;
    }
}
