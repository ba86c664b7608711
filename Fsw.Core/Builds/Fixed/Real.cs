global using Real = Fsw.Core.Numerics.Fixed;
