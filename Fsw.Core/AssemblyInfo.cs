using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("Fsw.Board")]
[assembly: InternalsVisibleTo("Fsw.Core.Filter")]
[assembly: InternalsVisibleTo("Fsw.Core.Formation")]
[assembly: InternalsVisibleTo("Fsw.Core.Ground")]
[assembly: InternalsVisibleTo("Fsw.Tests")]
[assembly: InternalsVisibleTo("Fsw.Harness")]
[assembly: InternalsVisibleTo("Fsw.Harness.Tests")]
[assembly: InternalsVisibleTo("Fsw.NanoDriver")]

// nanoFramework's test launcher loads the tests under this name.
[assembly: InternalsVisibleTo("NFUnitTest")]
