using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("Fsw.Harness")]
[assembly: InternalsVisibleTo("Fsw.Harness.Tests")]
