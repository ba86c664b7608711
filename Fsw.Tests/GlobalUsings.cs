global using Fsw.Core;
global using Fsw.Core.Link;
global using Fsw.Core.Numerics;
global using Fsw.Core.Setup;
global using Fsw.Tests.Support;
#if NANOFRAMEWORK_1_0
global using nanoFramework.TestFramework;
#else
global using Microsoft.VisualStudio.TestTools.UnitTesting;

[assembly: Parallelize(Scope = ExecutionScope.MethodLevel)]
#endif
